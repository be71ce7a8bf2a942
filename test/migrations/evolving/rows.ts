// The rows of a changing model: SQL that writes them, and what must be read back.
import { ROWS } from './changes.js';
import { digitOf, joinOf, quoted, TYPES, tableOf } from './model.js';

const NEXT = ROWS.map((row) => (row % ROWS.length) + 1);
const keyOf = ({ id }, digit) => TYPES[id.type].write(digit);

/** Fills what the last migration has added, and notes that in the model. */
export function writeRows({ tables, links, joins }) {
  const statements = [];
  const cell = ({ type, written }, row) => TYPES[type].write(`${written[row - 1]}::integer`);
  for (const table of tables) {
    const columns = table.columns.filter(({ written }) => written);
    const names = [table.id, ...columns].map(({ name }) => quoted(name));
    for (const row of ROWS) {
      const values = [keyOf(table, row), ...columns.map((column) => cell(column, row))];
      statements.push(
        table.isNew
          ? `insert into ${tableOf(table)} (${names}) values (${values})`
          : `update ${tableOf(table)} set (${names}) = row(${values}) where ${digitOf(table.id)} = ${row}`,
      );
    }
    for (const column of columns) Object.assign(column, { digits: column.written, written: undefined });
  }
  for (const { member, from, to } of links.filter(({ isNew }) => isNew))
    statements.push(
      `update ${tableOf(from)} set ${member}_id = ${keyOf(to, `${digitOf(from.id)} % ${ROWS.length} + 1`)}`,
    );
  for (const join of joins.filter(({ isNew }) => isNew)) {
    const { table, columns } = joinOf(join);
    statements.push(
      `insert into ${table} (${columns}) values ${ROWS.map((row) => `(${keyOf(join.from, row)}, ${keyOf(join.to, NEXT[row - 1])})`)}`,
    );
  }
  for (const each of [...tables.flatMap((table) => [table, table.id, ...table.columns]), ...links, ...joins])
    each.isNew = false;
  return statements.join(';\n');
}

/** Queries, each with the digits that it must give. */
export function expectedRows({ tables, links, joins, views }) {
  const read = (table, what, digits) => [
    `select ${what} from ${tableOf(table)} order by ${digitOf(table.id)}`,
    table.isNew ? [] : digits,
  ];
  const digitsOf = ({ source, factor, digits }) => source?.digits.map((digit) => digit && digit * factor) ?? digits;
  return [
    ...tables.flatMap((table) =>
      [table.id, ...table.columns].map((column) => read(table, digitOf(column), digitsOf(column))),
    ),
    ...links.map(({ member, from, isNew }) => read(from, `${member}_id::integer`, isNew ? ROWS.map(() => null) : NEXT)),
    ...joins.map((join) => {
      const { table, columns } = joinOf(join);
      return [`select ${columns[1]}::integer from ${table} order by ${columns[0]}`, join.isNew ? [] : NEXT];
    }),
    ...views.map((view) => [
      `select row_number from ${quoted(view.name)} order by 1`,
      (view.base ?? view).table.isNew ? [] : ROWS,
    ]),
  ];
}

/** What a user might add to a table in a file of their own. */
export function handWritten(table) {
  const [name, id] = [tableOf(table), quoted(table.id.name)];
  return `alter table ${name} add hand_column text default 'kept', add constraint hand_check check (${id} > 0);
    create index hand_index on ${name} (hand_column, ${id});
    create function hand_function() returns trigger language plpgsql as $$ begin return new; end $$;
    create trigger hand_trigger before update on ${name} for each row execute function hand_function();
    create table hand_table (owner smallint constraint hand_link references ${name});`;
}
