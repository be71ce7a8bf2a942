import type { Condition, Logic, Operand, Operator, Quantifier } from '../../../restrict/conditions.js';
import { isAboutJson, isPattern } from '../../../restrict/conditions.js';
import { mapTests, testsIn } from '../../../restrict/truth.js';
import type { Column, Relation, Table } from '../schema/table.js';

export interface ColumnTest {
  readonly column: Column;
  readonly operator: Operator;
  readonly operands: readonly Operand[];
  readonly ignoreCase: boolean;
}

export interface RowsTest {
  readonly relation: Relation;
  readonly quantifier: Quantifier;
  readonly of: Predicate;
}

/** A condition on one table, in which each member is known to be a column or a relation. */
export type Predicate = Logic<ColumnTest | RowsTest>;

export function bind(table: Table, condition: Condition): Predicate {
  return mapTests(condition, (test): Predicate => {
    const [column, relation] = [table.find(test.member), table.relations.get(test.member)];
    const refuse = (fault: string): never => {
      throw new TypeError(`A condition asks for ${table.label}.${test.member}, which ${fault}.`);
    };
    if (relation) {
      const rows = (quantifier: Quantifier, of: Condition): Predicate => ({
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
    const isJson = column.kind === 'JSON' && !column.list && !test.ignoreCase;
    const { operator, operands, ignoreCase } =
      isJson && test.operator === 'contains'
        ? { ...test, operator: 'containsJson' as const, operands: test.operands.map((text) => JSON.stringify(text)) }
        : test;
    const isText = column.kind === 'String' || column.kind === 'ID';
    const fits = isAboutJson(operator)
      ? isJson
      : column.kind !== 'JSON' &&
        column.kind !== 'Bytes' &&
        (operator === 'has') === (column.list === true) &&
        (isText || !(ignoreCase || isPattern(operator)));
    if (operator !== 'isNull' && !fits) refuse(`is ${column.list ? 'a list' : column.kind}, and cannot be asked that`);
    return { kind: 'test', test: { column, operator, operands, ignoreCase } };
  });
}

/** The tables that a condition reaches through relations. */
export function tablesIn(predicate: Predicate): Table[] {
  return allTestsIn(predicate).flatMap((test) =>
    'relation' in test ? [test.relation.target, ...(test.relation.through ? [test.relation.through.table] : [])] : [],
  );
}

/** Its tests, with those on related rows. */
export function allTestsIn(predicate: Predicate): (ColumnTest | RowsTest)[] {
  return testsIn(predicate).flatMap((test) => ('relation' in test ? [test, ...allTestsIn(test.of)] : test));
}

/** The parts that must all hold. */
export function conjunctsOf(predicate: Predicate): readonly Predicate[] {
  if (predicate === true) return [];
  return typeof predicate === 'object' && predicate.kind === 'and' ? predicate.parts.flatMap(conjunctsOf) : [predicate];
}

/** The columns of its own row that a test reads. */
export function columnsOf(test: ColumnTest | RowsTest): readonly Column[] {
  return 'relation' in test ? test.relation.from : [test.column];
}

/** The columns that it compares, at any depth. */
export function columnsIn(predicate: Predicate): Column[] {
  return predicate === true ? [] : allTestsIn(predicate).flatMap((test) => ('column' in test ? test.column : []));
}
