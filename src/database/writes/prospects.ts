// What is still to come when a row is judged: the rows below those that its write has created.

import { present } from '../../../core/language/invariants.js';
import type { Operand } from '../../../restrict/conditions.js';
import { allOf, not } from '../../../restrict/conditions.js';
import { mapTests } from '../../../restrict/truth.js';
import type { BoundRule } from '../policy/caller.js';
import type { Predicate, RowsTest } from '../policy/predicate.js';
import { identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellsOf } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';

/** The rows that a write has created so far. */
export type Created = ReadonlyMap<Table, readonly Row[]>;

/**
 * A test's truth if all that is to come turns out for `outcome`. It is the test itself where nothing is to come.
 *
 * @param keysWait A rule that was made earlier cannot know the key of a new row, so a test of that is to come too.
 */
export function assuming(outcome: boolean, test: RowsTest, created: Created, keysWait: boolean): RowsTest {
  const { target } = test.relation;
  const fresh = created.get(target);
  let isOpen = false;
  const within = (predicate: Predicate, wanted: boolean): Predicate => {
    if (typeof predicate === 'object' && predicate.kind === 'not') return not(within(predicate.of, !wanted));
    if (typeof predicate === 'object' && predicate.kind !== 'test' && predicate.parts.length > 0)
      return { kind: predicate.kind, parts: predicate.parts.map((part) => within(part, wanted)) };
    const own = typeof predicate === 'object' && predicate.kind === 'test' ? predicate.test : undefined;
    const inner = own && 'relation' in own ? assuming(wanted, own, created, keysWait) : own;
    const known: Predicate = inner ? { kind: 'test', test: inner } : predicate;
    const isToCome =
      own && 'relation' in own ? !own.relation.onDelete : keysWait && (!own || isOwnKey(target, own.column));
    isOpen ||= inner !== own;
    if (!fresh || !isToCome || predicate === true) return known;
    isOpen = true;
    return wanted
      ? { kind: 'or', parts: [isOneOf(target, fresh), known] }
      : allOf([not(isOneOf(target, fresh)), known]);
  };
  const of = within(test.of, test.quantifier === 'none' ? !outcome : outcome);
  return isOpen ? { ...test, of } : test;
}

/** Whether a column alone tells a row from the others of its tenant. */
export function isOwnKey({ key, model, relations }: Table, column: Column): boolean {
  if (key.includes(column)) return key.length === 1 || column.generated === true;
  const refers = [...relations.values()].some(({ onDelete, from }) => onDelete && from.includes(column));
  return !refers && model.unique.some((list) => list.length === 1 && list[0] === column.member);
}

/** The same test, for which these rows that have just been stored are not there yet. */
export function without(table: Table, rows: readonly Row[], test: RowsTest): RowsTest {
  const of = mapTests(
    test.of,
    (each): Predicate => ({ kind: 'test', test: 'relation' in each ? without(table, rows, each) : each }),
  );
  if (test.relation.target !== table || test.relation.onDelete) return { ...test, of };
  const isNew = isOneOf(table, rows);
  return { ...test, of: test.quantifier === 'every' ? { kind: 'or', parts: [isNew, of] } : allOf([not(isNew), of]) };
}

/** The same logic with a test for each path through a `Ref`, so that what is to come on one path leaves the others decided. */
export function byPath(logic: BoundRule['logic']): BoundRule['logic'] {
  return mapTests(logic, (test): BoundRule['logic'] => ('relation' in test ? pathsOf(test) : { kind: 'test', test }));
}

function pathsOf(test: RowsTest): Predicate {
  if (test.relation.many || test.quantifier !== 'some') return { kind: 'test', test };
  const spread = (of: Predicate): Predicate =>
    typeof of === 'object' && 'parts' in of && of.parts.length > 0
      ? { kind: of.kind, parts: of.parts.map(spread) }
      : { kind: 'test', test: { ...test, of } };
  return spread(
    mapTests(test.of, (each): Predicate => ('relation' in each ? pathsOf(each) : { kind: 'test', test: each })),
  );
}

function isOneOf({ key }: Table, rows: readonly Row[]): Predicate {
  const [leading, last] = [key.slice(0, -1), present(key.at(-1))];
  // The members of a stored key are all operands.
  const among = (column: Column, some: readonly Row[]): Predicate => ({
    kind: 'test',
    test: { column, operator: 'in', operands: some.map((row) => row[column.member] as Operand), ignoreCase: false },
  });
  const groups = new Map<unknown, Row[]>();
  for (const row of rows) {
    const identity = identityOf(cellsOf(leading, row));
    groups.get(identity)?.push(row) ?? groups.set(identity, [row]);
  }
  const parts = [...groups.values()].map((group) =>
    allOf([...leading.map((column) => among(column, group.slice(0, 1))), among(last, group)]),
  );
  return { kind: 'or', parts };
}
