import { SymbolFlags, type Type } from 'typescript/sync';
import { hasOutputFields, type ObjectModel } from '../../core/model.js';
import { classRef } from './entities.js';
import { type Bound, supertypesOf, UNBOUND } from './heritage.js';
import type { Subject } from './members.js';
import type { Reader } from './reader.js';
import { ownName } from './type-names.js';
import type { Owner } from './type-table.js';

/** What an object type extends or implements, noted while it is read. */
export interface Lineage {
  /** The `TypeName` identity of each supertype, by name. */
  readonly supertypes: ReadonlyMap<string, string>;
  /** The same for the concrete entities among them, the nearest first. */
  readonly parents: ReadonlyMap<string, string>;
  readonly isTsInterface: boolean;
}

/** Notes a type's supertypes, and brings the abstract entities among them into the schema. */
export async function declareInterfaces(reader: Reader, { type, info }: Subject, self: Owner): Promise<void> {
  const supertypes = new Map<string, string>();
  const parents = new Map<string, string>();
  for (const bound of info && !info.node.heritageClauses ? [] : supertypesOf(reader, type)) {
    const parent = abstractEntityOf(reader, bound.type);
    const isEntity = reader.classes.loaded(bound.type.getSymbol())?.marks.ownOnClass('entity') !== undefined;
    if (!isEntity && !isTsInterface(bound.type)) continue;
    const identity = await identify(reader, bound);
    if (identity) (isEntity && !parent ? parents : supertypes).set(identity.name, identity.identity);
    // `Parent<T>` in a generic child has no type of its own to read. It is linked if a field returns it.
    if (parent && (bound.bindings.size === 0 || (await identify(reader, { ...bound, bindings: UNBOUND })))) {
      await classRef(
        reader,
        parent,
        { label: self.name, at: self.at, hint: `${self.name}Parent`, run: self.run },
        'output',
      );
    }
  }
  reader.lineages.set(self.name, { supertypes, parents, isTsInterface: isTsInterface(type) });
}

/**
 * Says which type implements which, now that all are known. A TypeScript interface that an entity implements becomes a
 * GraphQL interface, and an interface in a union gives way to its object types.
 */
export function linkInterfaces(reader: Reader): void {
  const { types, lineages } = reader;
  const objects = (): ObjectModel[] => types.list().filter(hasOutputFields);
  const supertypesInSchema = ({ name }: ObjectModel): string[] =>
    [...(lineages.get(name)?.supertypes ?? [])]
      .filter(([parent, identity]) => types.identityOf(parent) === identity)
      .map(([parent]) => parent);

  for (const name of objects().flatMap((type) => (type.class === undefined ? [] : supertypesInSchema(type)))) {
    const type = types.get(name);
    if (type?.kind === 'object' && lineages.get(name)?.isTsInterface) types.set({ ...type, kind: 'interface' });
  }
  for (const type of objects()) {
    types.set({
      ...type,
      interfaces: supertypesInSchema(type).filter((name) => types.get(name)?.kind === 'interface'),
    });
  }
  for (const union of types.list().filter((type) => type.kind === 'union')) {
    const members = union.members.flatMap((member) =>
      types.get(member)?.kind === 'interface'
        ? objects().flatMap((type) => (type.kind === 'object' && type.interfaces.includes(member) ? type.name : []))
        : member,
    );
    types.set({ ...union, members: [...new Set(members)] });
  }
}

/** The parents and origins of a class are loaded before its supertypes are asked for. */
function abstractEntityOf(reader: Reader, type: Type): Parameters<typeof classRef>[1] | undefined {
  const info = reader.classes.loaded(type.getSymbol());
  const role = info?.abstract ? info.marks.ownOnClass('entity')?.as : undefined;
  return info && role && role !== 'input' ? { kind: 'class', type, symbol: info.symbol } : undefined;
}

function identify(reader: Reader, { type, bindings }: Bound): ReturnType<typeof ownName> {
  return ownName(reader, reader.classifier.of(type), { bindings, depth: 0 });
}

function isTsInterface(type: Type): boolean {
  const flags = type.getSymbol()?.flags ?? 0;
  return (flags & SymbolFlags.Interface) !== 0 && (flags & SymbolFlags.Class) === 0;
}
