// Other spellings of a rule, which allow the same rows and cost PostgreSQL less.

import { zip } from '../../../core/language/invariants.js';
import { allOf } from '../../../restrict/conditions.js';
import { identityOf } from '../schema/keys.js';
import type { Column, Relation } from '../schema/table.js';
import type { ColumnTest, Predicate, RowsTest } from './predicate.js';
import { conjunctsOf, tablesIn } from './predicate.js';

const MOST_ALTERNATIVES = 4;

/**
 * Predicates of which a row meets at least one exactly if it meets this one. No index serves "mine, or shared with me" as
 * a whole, while one serves each half.
 */
export function alternativesOf(predicate: Predicate): readonly Predicate[] {
  const split = splitOf(predicate);
  return split.length > 1 && split.length <= MOST_ALTERNATIVES ? split : [predicate];
}

function splitOf(predicate: Predicate): readonly Predicate[] {
  const parts = conjunctsOf(predicate);
  for (const part of parts) {
    const split =
      typeof part === 'boolean'
        ? []
        : part.kind === 'or'
          ? splitOr(part.parts)
          : part.kind === 'test'
            ? splitTest(part.test)
            : [];
    if (split.length > 1) return split.map((each) => allOf(parts.map((other) => (other === part ? each : other))));
  }
  return [predicate];
}

/** The parts on the row's own columns stay together, since PostgreSQL combines their indexes by itself. */
function splitOr(parts: readonly Predicate[]): Predicate[] {
  const own = parts.filter((part) => tablesIn(part).length === 0);
  const related = parts.filter((part) => !own.includes(part)).flatMap(splitOf);
  return own.length > 0 ? [{ kind: 'or', parts: own }, ...related] : related;
}

function splitTest(test: ColumnTest | RowsTest): Predicate[] {
  if ('column' in test || test.quantifier !== 'some') return [];
  return splitOf(test.of).map((of) => ({ kind: 'test', test: { ...test, of } }));
}

/** The rule of a relation's rows, less what is known of them because a parent that met `ofParent` leads there. */
export function givenParent(
  rule: Predicate,
  { from, to, through, many, owner }: Relation,
  ofParent: Predicate,
): Predicate {
  if (through || rule === true) return rule;
  const known = conjunctsOf(ofParent);
  const someTest = (part: Predicate, own: readonly Column[], theirs: readonly Column[]): RowsTest | undefined => {
    const test = typeof part === 'object' && part.kind === 'test' && 'relation' in part.test ? part.test : undefined;
    if (test?.quantifier !== 'some' || test.relation.through) return undefined;
    return isSameList(test.relation.from, own, Object.is) && isSameList(test.relation.to, theirs, Object.is)
      ? test
      : undefined;
  };
  // The parent's rule has asked this of its one row.
  const asked = many ? [] : known.flatMap((part) => conjunctsOf(someTest(part, from, to)?.of ?? true));
  return allOf(
    conjunctsOf(rule).filter((part) => {
      // A parent that is shown may be a deleted one, which the rule would not find.
      const back = owner.softDelete ? undefined : someTest(part, to, from);
      return !isImplied(part, asked) && !(back && isImplied(back.of, known));
    }),
  );
}

function isImplied(predicate: Predicate, known: readonly Predicate[]): boolean {
  return conjunctsOf(predicate).every((part) => known.some((each) => isSamePredicate(each, part)));
}

function isSamePredicate(a: Predicate, b: Predicate): boolean {
  if (typeof a === 'boolean' || typeof b === 'boolean') return a === b;
  if (a.kind === 'not') return b.kind === 'not' && isSamePredicate(a.of, b.of);
  if (a.kind !== 'test') return b.kind === a.kind && isSameList(a.parts, b.parts, isSamePredicate);
  if (b.kind !== 'test') return false;
  const [one, other] = [a.test, b.test];
  if ('relation' in one)
    return (
      'relation' in other &&
      one.relation === other.relation &&
      one.quantifier === other.quantifier &&
      isSamePredicate(one.of, other.of)
    );
  return (
    'column' in other &&
    one.column === other.column &&
    one.operator === other.operator &&
    one.ignoreCase === other.ignoreCase &&
    isSameList(one.operands, other.operands, (x, y) => identityOf([x]) === identityOf([y]))
  );
}

function isSameList<T>(a: readonly T[], b: readonly T[], isSame: (one: T, other: T) => boolean): boolean {
  return a.length === b.length && zip(a, b).every(([one, other]) => isSame(one, other));
}
