import type { Node } from 'typescript/ast';
import type { Symbol as TsSymbol, Type } from 'typescript/sync';
import type { Questions } from '../checker/questions.js';
import type { ClassInfo } from './class-info.js';

type Asking = Pick<Questions, 'checker' | 'symbols' | 'classifier'>;

/** The `T` of the `Row<T>()` that a class extends, and the members that it has from there alone. */
export function rowOf({ symbols }: Pick<Questions, 'symbols'>, symbol: TsSymbol, instance: Type): ClassInfo['row'] {
  const type = symbols.ofMember(symbols.of(symbol), '__graphqlRow')?.getNonNullableType();
  const nodesOf = (property: TsSymbol | undefined): (Node | undefined)[] =>
    property?.declarations.map((handle) => handle.resolve()) ?? [];
  const isLent = (property: TsSymbol): boolean =>
    nodesOf(instance.getProperty(property.name)).every((node) => nodesOf(property).includes(node));
  return (
    type && {
      type,
      lent: type
        .getProperties()
        .filter(isLent)
        .map(({ name }) => name),
    }
  );
}

/** The entities that show an ORM's row, less their subclasses. */
export function rowEntities(classes: readonly ClassInfo[]): ClassInfo[] {
  const isOutput = ({ row, marks, abstract }: ClassInfo): boolean =>
    row !== undefined && !abstract && (marks.ownOnClass('entity')?.as ?? 'input') !== 'input';
  return classes.filter((info) => isOutput(info) && !info.parents.some(isOutput));
}

/** How a plain type's members compare with a row's. An ORM makes a new type for each query, so nothing else tells. */
export interface Overlap {
  /** The members that both have, with the same type. */
  readonly shared: readonly string[];
  /** Whether it has all the row's members. */
  readonly isWhole: boolean;
  /** Whether all else that it has holds objects, as included relations do. */
  readonly addsOnlyRelations: boolean;
  /** Whether it is the row: no more, no less, and nothing made optional. */
  readonly isSame: boolean;
}

export function overlapOf({ checker, symbols, classifier }: Asking, type: Type, row: Type): Overlap {
  const own = type.getProperties();
  const shared = own.flatMap(({ name }) => {
    const [mine, theirs] = [type, row].map((holder) => symbols.ofMember(holder, name)?.getNonNullableType());
    return mine && theirs && (mine === theirs || checker.isTypeAssignableTo(mine, theirs)) ? name : [];
  });
  const holdsObjects = (member: Type): boolean => {
    const { shape } = classifier.of(member);
    return ['object', 'class'].includes((shape.kind === 'list' ? classifier.of(shape.item).shape : shape).kind);
  };
  const isWhole = shared.length > 0 && shared.length === row.getProperties().length;
  return {
    shared,
    isWhole,
    addsOnlyRelations: own.every((property) => shared.includes(property.name) || holdsObjects(symbols.of(property))),
    isSame: isWhole && own.length === shared.length && checker.isTypeAssignableTo(type, row),
  };
}

/** The entities whose row this plain type is, or holds whole beside its relations. */
export function entitiesOfRow(
  asking: Asking,
  entities: readonly ClassInfo[],
  type: Type,
  wanted: 'same' | 'within',
): ClassInfo[] {
  if (entities.length === 0 || asking.classifier.of(type).shape.kind !== 'object') return [];
  const keys = new Set(type.getProperties().map(({ name }) => name));
  return entities.filter(({ row }) => {
    if (!row?.type.getProperties().every(({ name }) => keys.has(name))) return false;
    const { isSame, isWhole, addsOnlyRelations } = overlapOf(asking, type, row.type);
    return wanted === 'same' ? isSame : isWhole && addsOnlyRelations;
  });
}
