import { isIdentifier } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol, TypeFlags } from 'typescript/sync';
import { marksIn } from '../../core/decorator.js';
import { type DirectiveDefinition, isOnClass, type Mark } from '../../core/marks.js';
import type { DirectiveModel, MarkRef } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { type FoundMark, ofKind } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { docsOf } from './docs.js';
import { fulfils } from './heritage.js';
import { readInputFields } from './inputs.js';
import type { Exported } from './module-table.js';
import { wellNamed } from './naming.js';
import { spotOf } from './placement.js';
import type { Reader } from './reader.js';
import { decoratorsWithin, descendants } from './syntax.js';
import { symbolName } from './type-names.js';
import { refuse } from './type-refs.js';
import { accountableMarks } from './wrappers.js';

export type Definitions = Map<DirectiveDefinition, DirectiveModel>;

/** The directives among `marks` that apply at `location`. A subclass's use replaces its parent's, unless repeatable. */
export function directivesAt(reader: Reader, marks: readonly FoundMark[], location: string): MarkRef[] | undefined {
  const fitting = ofKind(marks, 'directive').filter(({ mark }) => mark.definition.locations.includes(location));
  for (const { mark } of fitting) reader.shown.add(mark);
  const applied = fitting.filter(
    (found) =>
      found.mark.definition.repeatable ||
      found === fitting.findLast(({ mark }) => mark.definition === found.mark.definition),
  );
  return applied.length > 0 ? applied.map(({ ref }) => ref) : undefined;
}

/** The directives on the classes that implement `SchemaConfiguration`. */
export function readSchemaDirectives(reader: Reader): MarkRef[] {
  const configurations = reader.classes.all.filter(
    (info) =>
      info.home && !info.abstract && info.node.heritageClauses && fulfils(reader, info.type, 'SchemaConfiguration'),
  );
  return (
    directivesAt(
      reader,
      configurations.flatMap((info) => info.marks.onClass),
      'SCHEMA',
    ) ?? []
  );
}

/** The directives that the tree exports and those that its classes use. Their arguments may bring in more of both. */
export async function readDirectives(reader: Reader): Promise<Definitions> {
  const definitions: Definitions = new Map();
  for (const exported of reader.modules.inTree.flatMap((module) => module.exports ?? []))
    await define(reader, exported, definitions);
  await reader.types.readDeclared();
  for (const info of reader.classes.all) {
    const isUnknown = ({ mark }: FoundMark<'directive'>): boolean => !definitions.has(mark.definition);
    if (!ofKind(info.marks.own, 'directive').some(isUnknown)) continue;
    for await (const exported of decoratorsUsedBy(reader, info)) await define(reader, exported, definitions);
    await reader.types.readDeclared();
  }
  const valid = new Set(
    wellNamed(reader, 'the directives', [...definitions.values()], 'Give the directive a name option.'),
  );
  return new Map([...definitions].filter(([, model]) => valid.has(model)));
}

async function define(reader: Reader, exported: Exported, definitions: Definitions): Promise<void> {
  const [mark] = marksIn(exported.value) ?? [];
  const node = exported.symbol.valueDeclaration?.resolve();
  if (mark?.kind !== 'directive' || !node || definitions.has(mark.definition)) return;
  const holder = reader.checker.getTypeOfPropertyOfType(reader.symbols.of(exported.symbol), '__graphqlArguments');
  // An applied directive, such as `export const Brief = Cached({ maxAge: 1 })`, defines nothing.
  if (!holder) return;

  const type = holder.getNonNullableType();
  const name = mark.definition.name ?? symbolName(exported.symbol);
  const self = { name, at: reader.locate(node) };
  const isObjectType = reader.classifier.of(type).shape.kind === 'object';
  if (!isObjectType && !(type.flags & TypeFlags.NonPrimitive))
    refuse(
      reader,
      { ...self, label: `The arguments of @${name}`, hint: name },
      reader.checker.typeToString(type),
      'Use an object type.',
    );
  if (['skip', 'include', 'deprecated', 'specifiedBy', 'oneOf', 'defer', 'stream'].includes(name)) {
    reader.report(self.at, problems['invalid-directive'](name, 'belongs to GraphQL itself', 'Choose another name.'));
  }
  const args = isObjectType ? await readInputFields(reader, { type }, self) : [];
  definitions.set(mark.definition, {
    ...self,
    description: docsOf(node).description,
    module: exported.module,
    export: exported.export,
    arguments: args,
  });
}

/** The exported variables that a class's decorators mention. A package's declarations show none, so its entry is searched. */
async function* decoratorsUsedBy(reader: Reader, info: ClassInfo): AsyncGenerator<Exported> {
  const names = decoratorsWithin(info.node).flatMap((decorator) => descendants(decorator, isIdentifier));
  const mentioned =
    names.length > 0
      ? reader.checker.getSymbolAtLocation(names).flatMap((symbol) => (symbol ? reader.resolve(symbol) : []))
      : [];
  for (const symbol of new Set<TsSymbol>([
    ...mentioned,
    ...reader.modules.exportedBeside(reader.classes.models[info.id]?.module),
  ])) {
    const source =
      symbol.flags & SymbolFlags.Variable ? symbol.valueDeclaration?.resolve()?.getSourceFile() : undefined;
    if (!source || !reader.symbols.of(symbol).getProperty('__graphqlArguments')) continue;
    const exported = await reader.modules.exportOf(symbol, source);
    if (typeof exported === 'object') yield exported;
  }
}

/** Reports each use of a directive that the schema would not show. */
export function checkDirectives(reader: Reader, definitions: Definitions): void {
  const accountable = new Set(accountableMarks(reader).map(([, mark]) => mark));
  for (const info of reader.classes.all) {
    const uses = ofKind(info.marks.own, 'directive').map(({ mark }) => mark);
    for (const mark of uses.filter((each) => accountable.has(each) || reader.shown.has(each))) {
      const { at, label } = spotOf(reader, info, mark);
      const name = definitions.get(mark.definition)?.name;
      // On a class of root fields, a directive has no type to show on, but it still wraps them.
      const wrapsRoots = isOnClass(mark) && reader.wrapping.has(mark) && !info.marks.ownOnClass('entity');
      if (name === undefined) reader.report(at, problems['directive-not-exported'](label));
      else if (!reader.shown.has(mark) && !wrapsRoots)
        reader.report(at, problems['directive-location'](name, label, mark.definition.locations));
      else if (!mark.definition.repeatable && uses.some((other) => other !== mark && isSameUse(other, mark))) {
        reader.report(
          at,
          problems['invalid-directive'](
            name,
            `stands twice on ${label}`,
            'Remove one, or define it with repeatable: true.',
          ),
        );
      }
    }
  }
}

function isSameUse(a: Mark<'directive'>, b: Mark<'directive'>): boolean {
  return a.definition === b.definition && a.member === b.member && a.static === b.static && a.parameter === b.parameter;
}
