import { badUserInput } from '../../../core/request/request-errors.js';
import type { Condition, Logic, Operand, Operator, Quantifier } from '../../../restrict/conditions.js';
import { isOrdering, isPattern } from '../../../restrict/conditions.js';
import { mapTests, testsIn } from '../../../restrict/truth.js';
import type { Column, Relation, StoredType, Table } from '../table.js';
import { encode } from '../values.js';

export interface ColumnTest {
  readonly column: Column;
  readonly operator: Operator;
  readonly operands: readonly Operand[];
  readonly ignoreCase: boolean;
  /** Kept by `textsOf`, which each row asks. */
  encoded?: { readonly as: StoredType; readonly texts: readonly string[] };
}

export interface RowsTest {
  readonly relation: Relation;
  readonly quantifier: Quantifier;
  readonly of: Bound;
}

/** A condition on one table, in which each member is known to be a column or a relation. */
export type Bound = Logic<ColumnTest | RowsTest>;

export function bind(table: Table, condition: Condition): Bound {
  return mapTests(condition, (test): Bound => {
    const [column, relation] = [table.find(test.member), table.relations.get(test.member)];
    const refuse = (fault: string): never => {
      throw new TypeError(`A condition asks for ${table.label}.${test.member}, which ${fault}.`);
    };
    if (relation) {
      const rows = (quantifier: Quantifier, of: Condition): Bound => ({
        kind: 'test',
        test: { relation, quantifier, of: bind(relation.target, of) },
      });
      if (relation.many)
        return 'quantifier' in test && test.quantifier !== 'one'
          ? rows(test.quantifier, test.of)
          : refuse('is a Many: ask for some, every or none');
      if ('quantifier' in test)
        return test.quantifier === 'one' ? rows('some', test.of) : refuse('is one row, and no list');
      const [only, ...others] = test.operands;
      if (test.operator === 'isNull') return rows('none', true);
      return test.operator === 'in' && typeof only === 'boolean' && others.length === 0
        ? rows('some', only)
        : refuse('is a relation: give it a condition, or compare its key member');
    }
    if (!column) return refuse('is no column and no relation');
    if ('quantifier' in test) return refuse('is a column, with an unknown operator');
    const { operator, ignoreCase } = test;
    const isText = column.kind === 'String' || column.kind === 'ID';
    const fits =
      column.kind !== 'JSON' &&
      (operator === 'has') === (column.list === true) &&
      (isText || !(ignoreCase || isPattern(operator)));
    if (operator !== 'isNull' && !fits) refuse(`is ${column.list ? 'a list' : column.kind}, and cannot be asked that`);
    return { kind: 'test', test: { column, operator, operands: test.operands, ignoreCase } };
  });
}

/** The tables that a condition reaches through relations. */
export function tablesIn(bound: Bound): Table[] {
  return testsIn(bound).flatMap((test) =>
    'relation' in test
      ? [test.relation.target, ...(test.relation.through ? [test.relation.through.table] : []), ...tablesIn(test.of)]
      : [],
  );
}

/** The operands as the column would hold them, without those that it cannot, since they equal nothing. */
export function textsOf(test: ColumnTest): readonly string[] {
  const { column, operator, operands: given, ignoreCase, encoded } = test;
  if (encoded?.as === column.stored) return encoded.texts;
  const asPlainText =
    ignoreCase || isPattern(operator) ? { ...column, stored: { family: 'text', cast: 'text' } as const } : column;
  const texts = given.flatMap((each) => encode(asPlainText, each) ?? []);
  if (isOrdering(operator) && texts.length === 0)
    throw badUserInput(`${operator} was given a value that its column cannot hold.`);
  test.encoded = { as: column.stored, texts };
  return texts;
}
