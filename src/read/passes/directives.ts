import { isIdentifier } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol, TypeFlags } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import { marksIn } from '../../../core/marks/decorator.js';
import { docsOf } from '../checker/docs.js';
import { fulfils } from '../checker/heritage.js';
import { symbolName } from '../checker/symbols.js';
import { decoratorsWithin, descendants } from '../checker/syntax.js';
import type { ClassInfo } from '../classes/class-info.js';
import { type FoundMark, ofKind } from '../classes/class-marks.js';
import type { Declarations } from '../classes/declarations.js';
import type { Exported } from '../classes/source-module.js';
import { readInputFields } from '../types/inputs/inputs.js';
import { wellNamed } from '../types/naming.js';
import { refuse } from '../types/site.js';
import type { Draft } from './draft.js';

/** The directives on the classes that implement `SchemaConfiguration`. */
export function readSchemaDirectives(draft: Draft): void {
  const configurations = draft.classes.all.filter(
    (info) =>
      info.home && !info.abstract && info.node.heritageClauses && fulfils(draft, info.type, 'SchemaConfiguration'),
  );
  const marks = configurations.flatMap((info) => info.marks.onClass);
  draft.schemaDirectives.push(...(draft.uses.directivesAt(marks, 'SCHEMA') ?? []));
}

/** The directives that the tree exports and those that its classes use. Their arguments may bring in more of both. */
export async function readDirectives(draft: Draft): Promise<void> {
  for (const exported of draft.modules.inTree.flatMap((module) => module.exports ?? [])) await define(draft, exported);
  await draft.types.readDeclared();
  for (const info of draft.classes.all) {
    const isUnknown = ({ mark }: FoundMark<'directive'>): boolean =>
      !mark.definition.ofFederation && !draft.directives.has(mark.definition);
    if (!ofKind(info.marks.own, 'directive').some(isUnknown)) continue;
    for await (const exported of decoratorsUsedBy(draft, info)) await define(draft, exported);
    await draft.types.readDeclared();
  }
  const valid = new Set(
    wellNamed(draft.diagnostics, 'the directives', [...draft.directives.values()], 'Give the directive a name option.'),
  );
  for (const [definition, model] of draft.directives) if (!valid.has(model)) draft.directives.delete(definition);
}

async function define(draft: Draft, exported: Exported): Promise<void> {
  const [mark] = marksIn(exported.value) ?? [];
  const node = exported.symbol.valueDeclaration?.resolve();
  if (mark?.kind !== 'directive' || mark.definition.ofFederation || !node || draft.directives.has(mark.definition))
    return;
  const holder = draft.checker.getTypeOfPropertyOfType(draft.symbols.of(exported.symbol), '__graphqlArguments');
  // An applied directive, such as `export const Brief = Cached({ maxAge: 1 })`, defines nothing.
  if (!holder) return;

  const type = holder.getNonNullableType();
  const name = mark.definition.name ?? symbolName(exported.symbol);
  const self = { name, at: draft.places.locate(node) };
  const isObjectType = draft.classifier.of(type).shape.kind === 'object';
  if (!isObjectType && !(type.flags & TypeFlags.NonPrimitive))
    refuse(
      draft.diagnostics,
      { ...self, label: `The arguments of @${name}`, hint: name },
      draft.checker.typeToString(type),
      'Use an object type.',
    );
  if (['skip', 'include', 'deprecated', 'specifiedBy', 'oneOf', 'defer', 'stream'].includes(name)) {
    draft.diagnostics.report(
      self.at,
      problems['invalid-directive'](name, 'belongs to GraphQL itself', 'Choose another name.'),
    );
  }
  const args = isObjectType ? await readInputFields(draft, { type }, self) : [];
  draft.directives.set(mark.definition, {
    ...self,
    description: docsOf(node).description,
    module: exported.module,
    export: exported.export,
    arguments: args,
  });
}

/** The exported variables that a class's decorators mention. A package's declarations show none, so its entry is searched. */
async function* decoratorsUsedBy(
  { checker, symbols, modules, classes }: Pick<Declarations, 'checker' | 'symbols' | 'modules' | 'classes'>,
  info: ClassInfo,
): AsyncGenerator<Exported> {
  const names = decoratorsWithin(info.node).flatMap((decorator) => descendants(decorator, isIdentifier));
  const mentioned =
    names.length > 0
      ? checker.getSymbolAtLocation(names).flatMap((symbol) => (symbol ? symbols.resolve(symbol) : []))
      : [];
  for (const symbol of new Set<TsSymbol>([...mentioned, ...modules.exportedBeside(classes.models[info.id]?.module)])) {
    const source =
      symbol.flags & SymbolFlags.Variable ? symbol.valueDeclaration?.resolve()?.getSourceFile() : undefined;
    if (!source || !symbols.of(symbol).getProperty('__graphqlArguments')) continue;
    const exported = await modules.exportOf(symbol, source);
    if (typeof exported === 'object') yield exported;
  }
}
