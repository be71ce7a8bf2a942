import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems, reasonOf } from '../../../core/diagnostics/problems.js';
import { present } from '../../../core/language/invariants.js';
import type { IndexMember, IndexOptions } from '../../../core/marks/table-options.js';
import type { ColumnModel, IndexModel } from '../../../core/model/table-model.js';
import {
  type Comparison,
  isAboutJson,
  isPattern,
  type Operand,
  parseCondition,
  type RelationTest,
} from '../../../restrict/conditions.js';
import { fold } from '../../../restrict/truth.js';
import { quotedName, quotedText } from '../../database/schema/identifiers.js';
import type { TableDraft } from './table-draft.js';

type Declared = readonly IndexMember[] | IndexOptions;

export function isPlainList(declared: Declared): declared is readonly string[] {
  return Array.isArray(declared) && declared.every((member) => typeof member === 'string');
}

function optionsOf(declared: Declared): IndexOptions {
  return 'members' in declared ? declared : { members: declared };
}

function entryOf(member: IndexMember): [member: string, direction: unknown] {
  return typeof member === 'string' ? [member, 'asc'] : present(Object.entries(member)[0]);
}

/** The members by which a unique index finds a row, if it holds all rows as they are. */
export function uniqueListOf(declared: Declared): string[][] {
  const { members, where, ignoreCase } = optionsOf(declared);
  return where === undefined && !ignoreCase ? [members.map((member) => entryOf(member)[0])] : [];
}

/** Adds the indexes that are more than a list of members, once the table has all its columns. */
export function readIndexes(diagnostics: Diagnostics, table: TableDraft): void {
  const { unique = [], index = [] } = table.info?.marks.ownOnClass('table')?.settings ?? {};
  for (const [position, declared] of [...unique, ...index].entries()) {
    if (isPlainList(declared)) continue;
    try {
      table.indexes?.push(indexOf(table, optionsOf(declared), position < unique.length));
    } catch (error) {
      const names = optionsOf(declared).members.map((member) => entryOf(member)[0]);
      diagnostics.report(
        table.at,
        problems['invalid-table'](
          table.label,
          `has an index on ${names.join(', ')} that cannot be made`,
          reasonOf(error),
        ),
      );
    }
  }
}

function indexOf(
  table: TableDraft,
  { members, where, ignoreCase, deferrable }: IndexOptions,
  isUnique: boolean,
): IndexModel {
  const keys = members.map(entryOf).map(([member, direction]) => {
    const { kind, list } = columnOf(table, member);
    return {
      member,
      isDescending: direction === 'desc' || undefined,
      ignoreCase: (ignoreCase && kind === 'String' && !list) || undefined,
    };
  });
  if (ignoreCase && !keys.some((key) => key.ignoreCase))
    throw new TypeError('ignoreCase needs a member of the type string. Name one, or remove it.');
  if (
    deferrable &&
    (!isUnique || where !== undefined || ignoreCase || table.softDelete || keys.some((key) => key.isDescending))
  )
    throw new TypeError(
      'Only a plain unique list can be deferrable: one without where, ignoreCase, a direction and soft delete. Remove deferrable, or those.',
    );
  return {
    keys,
    isUnique: isUnique || undefined,
    where: typeof where === 'object' ? sqlOf(table, where) : where,
    isDeferrable: deferrable || undefined,
  };
}

function columnOf({ columns }: TableDraft, member: string): ColumnModel {
  const column = columns.get(member);
  if (!column)
    throw new TypeError(`${member} is no column. Name a property, or for a Ref the member that holds its key.`);
  return column.model;
}

const SIGNS = { lt: '<', lte: '<=', gt: '>', gte: '>=' };

/** A definition can bind nothing. Each operand is quoted text, which takes the type of its column. */
function sqlOf(table: TableDraft, where: object): string {
  const spelled = (operand: Operand): string =>
    quotedText(operand instanceof Date ? operand.toISOString() : String(operand));
  return fold<Comparison | RelationTest, string>(parseCondition(where), {
    constant: String,
    junction: (kind, parts) => (parts.length > 0 ? `(${parts.join(` ${kind} `)})` : String(kind === 'and')),
    not: (of) => `not (${of})`,
    test(test) {
      const column = quotedName(columnOf(table, test.member).name);
      if (
        'quantifier' in test ||
        test.ignoreCase ||
        test.operator === 'has' ||
        isPattern(test.operator) ||
        isAboutJson(test.operator)
      )
        throw new TypeError(
          `where compares ${test.member} by equality, by order or with isNull. For more, write it as SQL.`,
        );
      const operands = test.operands.map(spelled).join(', ');
      if (test.operator === 'isNull') return `${column} is null`;
      if (test.operator !== 'in') return `${column} ${SIGNS[test.operator]} ${operands}`;
      return operands ? `${column} in (${operands})` : 'false';
    },
  });
}
