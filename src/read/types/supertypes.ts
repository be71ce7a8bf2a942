import type { Type } from 'typescript/sync';
import { SymbolFlags } from 'typescript/sync';
import type { Bound } from '../checker/heritage.js';
import { supertypesOf, UNBOUND } from '../checker/heritage.js';
import type { ClassTable } from '../classes/class-table.js';
import type { Declarations } from '../classes/declarations.js';
import type { Subject } from '../classes/members.js';
import { classRef } from './entities.js';
import type { Mapping } from './mapping.js';
import type { Owner } from './site.js';
import { ownName } from './type-names.js';

/** Notes a type's supertypes, and brings the abstract entities among them into the schema. */
export async function declareInterfaces(mapping: Mapping, { type, info }: Subject, self: Owner): Promise<void> {
  const supertypes = new Map<string, string>();
  const parents = new Map<string, string>();
  for (const bound of info && !info.node.heritageClauses ? [] : supertypesOf(mapping.checker, type)) {
    const parent = abstractEntityOf(mapping.classes, bound.type);
    const isEntity = mapping.classes.loaded(bound.type.getSymbol())?.marks.ownOnClass('entity') !== undefined;
    if (!isEntity && !isTsInterface(bound.type)) continue;
    const identity = await identify(mapping, bound);
    if (identity) (isEntity && !parent ? parents : supertypes).set(identity.name, identity.identity);
    // `Parent<T>` in a generic child has no type of its own to read. It is linked if a field returns it.
    if (parent && (bound.bindings.size === 0 || (await identify(mapping, { ...bound, bindings: UNBOUND })))) {
      await classRef(
        mapping,
        parent,
        { label: self.name, at: self.at, hint: `${self.name}Parent`, run: self.run },
        'output',
      );
    }
  }
  mapping.lineages.set(self.name, { supertypes, parents, isTsInterface: isTsInterface(type) });
}

/** The parents and origins of a class are loaded before its supertypes are asked for. */
function abstractEntityOf(classes: ClassTable, type: Type): Parameters<typeof classRef>[1] | undefined {
  const info = classes.loaded(type.getSymbol());
  const role = info?.abstract ? info.marks.ownOnClass('entity')?.as : undefined;
  return info && role && role !== 'input' ? { kind: 'class', type, symbol: info.symbol } : undefined;
}

function identify(known: Declarations, { type, bindings }: Bound): ReturnType<typeof ownName> {
  return ownName(known, known.classifier.of(type), { bindings, depth: 0 });
}

function isTsInterface(type: Type): boolean {
  const flags = type.getSymbol()?.flags ?? 0;
  return (flags & SymbolFlags.Interface) !== 0 && (flags & SymbolFlags.Class) === 0;
}
