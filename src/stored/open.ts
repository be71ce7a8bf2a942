import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import type { Location } from '../../core/diagnostics/location.js';
import { problems } from '../../core/diagnostics/problems.js';
import { isClass, isObject } from '../../core/language/classes.js';
import { marksIn } from '../../core/marks/decorator.js';
import type { LoadedModel, Model, ModuleExports, TreeModuleModel } from '../../core/model/model.js';
import { fingerprintOf, INDEX_VERSION, type ModelIndex, setsAllow } from './format.js';
import { unpack } from './packing.js';

/** The model in an index, once the imported code is seen to be the code that it was written from. */
export function openIndex(index: ModelIndex, at: Location, diagnostics: Diagnostics): LoadedModel {
  if (index.version > INDEX_VERSION)
    return diagnostics.fail(at, problems['unsupported-index'](index.version, INDEX_VERSION));
  const model = modelIn(index) ?? diagnostics.fail(at, problems['stale-index']('it is damaged'));
  const modules = index.modules.map(exportsIn);
  const stale = (difference: string): void => diagnostics.report(at, problems['stale-index'](difference));

  for (const [position, module] of model.modules.entries()) {
    if (module.kind === 'tree')
      for (const difference of differences(module, modules[position] ?? {})) stale(difference);
  }
  const guards = new Set(model.authorizers.map((authorizer) => authorizer.class));
  for (const [id, { name, module, export: key }] of model.classes.entries()) {
    const type = modules[module]?.[key];
    if (!isClass(type)) stale(`the class ${name} is gone`);
    else if (fingerprintOf(type) !== index.marks[id])
      stale(`the decorators of ${name} have changed, or whether it has allow()`);
    else if (index.allowing && !index.allowing.includes(id) && !guards.has(id) && setsAllow(type))
      stale(`${name} has gained a property allow`);
  }
  for (const { name, module, export: key } of model.directives) {
    if (marksIn(modules[module]?.[key])?.[0]?.kind !== 'directive') stale(`the directive @${name} is gone`);
  }
  for (const type of model.types) {
    if (type.kind !== 'scalar' || !type.made) continue;
    const [mark] = marksIn(modules[type.made.module]?.[type.made.export]) ?? [];
    if (mark?.kind !== 'scalar' || mark.name !== type.name) stale(`the scalar ${type.name} is gone`);
  }
  diagnostics.throwIfAny();
  return { model, modules };
}

/** Imported from ESM, a module that was compiled to CommonJS has its exports under `default`. */
export function exportsIn(namespace: object): ModuleExports {
  const inner: unknown = Reflect.get(namespace, 'default');
  // A namespace is a record of exports.
  return isObject(inner) && inner.__esModule === true ? inner : (namespace as ModuleExports);
}

function modelIn(index: ModelIndex): Model | undefined {
  try {
    const model = unpack(index.model.join(''));
    const isWhole = model.modules.length === index.modules.length && model.classes.length === index.marks.length;
    return isWhole && Number.isInteger(index.version) && index.version > 0 ? model : undefined;
  } catch {
    return undefined;
  }
}

function differences({ path, exports = [], erasable = [] }: TreeModuleModel, values: ModuleExports): string[] {
  const isNew = (name: string): boolean =>
    !exports.includes(name) && !erasable.includes(name) && values[name] !== undefined && !isInterop(name, values[name]);
  return [
    ...Object.keys(values)
      .filter(isNew)
      .map((name) => `${path} exports ${name}, which is not in it`),
    ...exports.filter((name) => !(name in values)).map((name) => `${path} no longer exports ${name}`),
  ];
}

/** What loaders add when they present CommonJS as ESM. */
function isInterop(name: string, value: unknown): boolean {
  return (
    name === '__esModule' || name === 'module.exports' || (name === 'default' && isObject(value) && !('allow' in value))
  );
}
