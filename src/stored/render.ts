import { isObject } from '../../core/language/classes.js';
import type { LinkedModel } from '../../core/model/linked-model.js';
import type { Model, ModuleModel } from '../../core/model/model.js';
import { fingerprintOf, INDEX_VERSION, setsAllow } from './format.js';
import { pack } from './packing.js';

/** The text of `model.index.ts`. Users' text appears in it only inside string literals. */
export function renderIndex(linked: LinkedModel, isBare = false): string {
  const { model } = linked;
  const hasNamespace = (module: ModuleModel): boolean => module.kind !== 'tree' || module.exports !== undefined;
  const imports = model.modules.flatMap((module, position) => [
    ...('path' in module && module.kind === 'tree' && /\.[cm]?jsx?$/.test(module.path)
      ? ['// @ts-ignore: JavaScript need have no types']
      : []),
    `import ${hasNamespace(module) ? `* as m${position} from ` : ''}${quoted(specifierOf(module, isBare))};`,
  ]);
  const list = (items: readonly string[]): string => `[\n${items.map((item) => `    ${item},\n`).join('')}  ]`;
  return `// Written by "graphql-model-builder index". Do not edit or format it: run that command again.
import type { ModelIndex } from 'graphql-model-builder';
${imports.join('\n')}

const index: ModelIndex = {
  version: ${INDEX_VERSION},
  modules: ${list(model.modules.map((module, position) => (hasNamespace(module) ? `m${position}` : '{}')))},
  marks: ${list(model.classes.map((_, id) => quoted(fingerprintOf(linked.class(id), linked.marksOf(id)))))},
  allowing: [${model.classes.flatMap((_, id) => (setsAllow(linked.class(id)) ? id : [])).join(', ')}],
  model: ${list(linesOf(model).map(quoted))},
};

export default index;
`;
}

/** The compiled file's name, which every module setting of TypeScript resolves to the source. A bundler gets it bare. */
export function specifierOf(module: ModuleModel, isBare = false): string {
  if (module.kind === 'package') return module.specifier;
  const path = (isBare ? module.path.replace(/\.tsx?$/, '') : module.path).replace(/\.([cm]?)[jt]sx?$/, '.$1js');
  return path.startsWith('../') ? path : `./${path}`;
}

/** JSON with a line for each module, class, root field and type, so that a change to one is a small diff. */
function linesOf(model: Model): string[] {
  const spread = (value: unknown, depth: number): string => {
    if (Array.isArray(value)) return `[${value.map((item) => `\n${JSON.stringify(item)}`).join(',')}]`;
    if (!isObject(value) || depth > 1) return JSON.stringify(value);
    return `{${Object.entries(value)
      .map(([key, item]) => `\n${JSON.stringify(key)}:${spread(item, depth + 1)}`)
      .join(',')}}`;
  };
  return spread(pack(model), 0).split('\n');
}

/** Text as a TypeScript literal. */
export function quoted(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(.)|'/g, (match, character) => (character === '"' ? '"' : match === "'" ? "\\'" : match));
  // Some parsers end a line at these two, even inside a string.
  return `'${escaped.replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}'`;
}
