import { present, zip } from '../../../core/language/invariants.js';
import { atIndex } from '../../../core/request/blame.js';
import { notFound } from '../../../core/request/request-errors.js';
import type { WriteOperation } from '../../../core/values/where.js';
import type { Texts } from '../connection/driver.js';
import type { Session } from '../connection/session.js';
import type { Cells } from '../policy/visible.js';
import { UNRESTRICTED, visible } from '../policy/visible.js';
import { decoderOf } from '../schema/codecs.js';
import { identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellOf, cellsOf, differences, isSameValue, rowMaker, setCell } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import { KeyList } from '../sql/key-list.js';
import { statementOf } from '../sql/printer.js';
import type { Command, Expression, Select, Source } from '../sql/tree.js';
import { allEqual, binary, cast, is, literal, negated, output, unnest } from '../sql/tree.js';
import { asCompared, asStored, bound, selected } from '../sql/values.js';
import type { Draft } from './drafts.js';
import { eachOf, rowsOf, textIn, unfit } from './drafts.js';
import { failureOf, isAboutARow, namedBy, Skipped } from './failures.js';
import { reread, storedBy } from './states.js';

/** Stores these rows, and fills them with what was stored. It gives the least number of statements that this took. */
export async function store(
  session: Session,
  table: Table,
  operation: WriteOperation,
  drafts: readonly Draft[],
): Promise<number> {
  const statement = { create: insertRows, update: updateRows, delete: deleteRows }[operation];
  // The planner chooses the order within a statement, and an updated row may take the value that an earlier one gives up.
  const mayHalve = operation === 'update' || drafts[0]?.item.index !== drafts.at(-1)?.item.index;
  // The server does not say which row it refused. So a statement that fails is tried in halves, down to that row.
  const attempt = async (some: readonly Draft[]): Promise<void> => {
    const isHalved = mayHalve && some.length > 1;
    try {
      return await (isHalved
        ? session.atomically((inside) => statement(inside, table, some))
        : statement(session, table, some));
    } catch (error) {
      // Rows that refer to each other can be deleted only together.
      if (!isHalved || !isAboutARow(error) || (operation === 'delete' && namedBy(error, table, some))) {
        throw atIndex(failureOf(error, table, operation, some), mayHalve ? undefined : some[0]?.item.index);
      }
    }
    await attempt(some.slice(0, some.length >> 1));
    await attempt(some.slice(some.length >> 1));
  };
  const groups = operation === 'create' ? alike(table, drafts) : [drafts];
  for (const group of groups) await attempt(group);
  for (const draft of drafts) draft.isStored = true;
  return groups.length;
}

/** Neighbours that leave the same columns to the database share a statement. */
function alike(table: Table, drafts: readonly Draft[]): Draft[][] {
  const groups: Draft[][] = [];
  const filled = table.columns.filter(({ stored }) => stored.isFilled);
  for (const draft of drafts) {
    const last = groups.at(-1);
    if (
      last &&
      filled.every(({ member }) => (draft.row[member] === undefined) === (last[0]?.row[member] === undefined))
    )
      last.push(draft);
    else groups.push([draft]);
  }
  return groups;
}

/** Values travel as one array for each column, so a statement has as many parameters for 10,000 rows as for two. */
function givenRows(
  lists: readonly (readonly (string | null)[])[],
  count: number,
): { from: Source[]; texts: Expression[]; place: Expression } {
  if (count === 1)
    return {
      from: [],
      texts: lists.map(([text]) => (typeof text === 'string' ? bound(text, 'text') : null)),
      place: 1,
    };
  const padded = lists.length > 0 ? lists : [Array(count).fill(null)];
  const source = unnest(...padded.map((list) => bound(list, 'text')));
  return {
    from: [source],
    texts: lists.map((_, index) => output(source, index)),
    place: output(source, padded.length),
  };
}

/** The last column that an insert or an update returns says whether the table has triggers. Errors stay the server's own. */
async function run(session: Session, table: Table, command: Command, isSingle: boolean): Promise<Texts[]> {
  const { sql, values } = statementOf(command);
  const rows = await session.rows({ sql, values, hasOnePlan: isSingle }, (error) => error);
  if (command.kind !== 'delete' && typeof rows[0]?.at(-1) === 'string') table.hasTriggers = true;
  return rows;
}

function everyColumn(table: Table, row: Cells): Expression[] {
  return [...table.columns.map((column) => selected(column, row.cell(column))), { kind: 'triggers', of: table.quoted }];
}

async function insertRows(session: Session, table: Table, drafts: readonly Draft[]): Promise<void> {
  const first = present(drafts[0]).row;
  const columns = table.columns.filter(
    ({ member, stored }) => !stored.isComputed && (!stored.isFilled || first[member] !== undefined),
  );
  const lists = columns.map((): (string | null)[] => []);
  eachOf(drafts, ({ row }) => {
    for (let index = 0; index < lists.length; index++) lists[index]?.push(textIn(row, present(columns[index])));
  });
  const [target, { from, texts, place }] = [visible(table, UNRESTRICTED, 'any'), givenRows(lists, drafts.length)];
  const values = zip(columns, texts).map(([column, text]) => asStored(column, text));
  const command: Command = {
    kind: 'insert',
    table: target.source,
    columns: columns.map(({ quoted }) => quoted),
    rows: { kind: 'select', columns: values, from, orderBy: from.length > 0 ? [{ by: place }] : [] },
    returning: everyColumn(table, target),
  };
  const stored = await run(session, table, command, drafts.length === 1);
  if (stored.length < drafts.length) throw new Skipped();
  const fill = rowMaker(table, table.columns, 0);
  for (const [index, draft] of drafts.entries()) fill(present(stored[index]), draft.row);
}

/** Writes the changed columns of each row and no other, and raises its version. */
async function updateRows(session: Session, table: Table, drafts: readonly Draft[]): Promise<void> {
  const { key } = table;
  const changes = eachOf(drafts, ({ row, previous }) => {
    // Only the database gives these a value, and the row may get no statement to bring it back.
    for (const column of table.columns)
      if (column.stored.isComputed) setCell(row, column, cellOf(present(previous), column.member));
    const changed = differences(table, row, present(previous)).filter(({ version }) => !version);
    const moved = changed.filter((column) => key.includes(column));
    if (moved.length > 0) throw unfit('A key cannot change.', moved);
    return new Map([...key, ...changed].map((column) => [column, textIn(row, column)]));
  });
  const columns = table.columns.filter((column) => !key.includes(column) && changes.some((texts) => texts.has(column)));
  const lists = [...key, ...columns].map((column) => changes.map((texts) => texts.get(column) ?? null));
  const flags = columns.map((column) =>
    changes.every((texts) => texts.has(column))
      ? undefined
      : lists.push(changes.map((texts) => (texts.has(column) ? 'changed' : null))) - 1,
  );
  const [target, { from, texts, place }] = [visible(table, UNRESTRICTED, 'any'), givenRows(lists, drafts.length)];
  const given = (index: number): Expression => texts[index] ?? null;
  const set = [
    ...zip(columns, flags).map(([column, flag], index): [string, Expression] => {
      const value = asStored(column, given(key.length + index));
      return [
        column.quoted,
        flag === undefined
          ? value
          : { kind: 'case', when: is(given(flag), 'null'), result: target.typed(column), otherwise: value },
      ];
    }),
    ...table.columns
      .filter(({ version }) => version)
      .map((column): [string, Expression] => [column.quoted, binary(target.cell(column), '+', 1)]),
  ];
  const where = allEqual(
    key.map(target.cell),
    key.map((column, index) => cast(given(index), column.stored.cast)),
  );
  const returning = [cast(place, 'text'), ...everyColumn(table, target)];
  const command: Command = { kind: 'update', table: target.source, set, from, where, returning };
  const stored = set.length > 0 ? await run(session, table, command, drafts.length === 1) : [];

  const byPlace = new Map(stored.map((row) => [drafts[Number(row[0]) - 1], row]));
  // A database may skip an update that changes nothing. Any other row that is left out has gone, or was refused.
  const left = set.length > 0 ? drafts.filter((draft) => !byPlace.has(draft)) : [];
  for (const [draft, now] of zip(left, await reread(session, table, rowsOf(left)))) {
    if (!now) throw atIndex(notFound(), draft.item.index);
    const texts = present(changes[drafts.indexOf(draft)]);
    if (
      !(await wouldStay(
        session,
        now,
        differences(table, now, draft.row).filter((column) => texts.has(column)),
        texts,
      ))
    )
      throw new Skipped();
    for (const column of texts.keys()) setCell(draft.row, column, cellOf(now, column.member));
  }
  const fill = rowMaker(table, table.columns, 1);
  for (const [draft, row] of byPlace) fill(row, present(draft).row);
}

/** Whether these texts are a row's own values once its columns have them, as 3 is 3.00. */
async function wouldStay(
  session: Session,
  row: Row,
  columns: readonly Column[],
  texts: ReadonlyMap<Column, string | null>,
): Promise<boolean> {
  const values = columns.map((column) => {
    const text = texts.get(column);
    return typeof text === 'string'
      ? selected(column, asCompared(column, cast(bound(text, 'text'), present(column.stored.type))))
      : null;
  });
  const [held = []] =
    columns.length > 0
      ? await session.rows({ ...statementOf({ kind: 'select', columns: values, from: [] }), isRead: true })
      : [];
  return zip(columns, held).every(([column, text]) =>
    isSameValue(column, text === null ? null : decoderOf(column)(text), cellOf(row, column.member)),
  );
}

function deleteRows(session: Session, table: Table, drafts: readonly Draft[]): Promise<void> {
  return deleteBy(
    session,
    table,
    table.key,
    drafts.map(({ previous }) => cellsOf(table.key, present(previous))),
  );
}

async function deleteBy(
  session: Session,
  table: Table,
  by: readonly Column[],
  keys: readonly (readonly unknown[])[],
): Promise<void> {
  const [target, { from, values }] = [visible(table, UNRESTRICTED, 'any'), new KeyList(by, keys).rows];
  const where = allEqual(by.map(target.cell), values);
  const gone = await run(
    session,
    table,
    { kind: 'delete', table: target.source, from, where, returning: [literal('')] },
    keys.length === 1,
  );
  // A hook or a cascade may have taken some.
  if (gone.length < keys.length && (await storedBy(session, table, by, keys)).some(Boolean)) throw new Skipped();
}

/** Adds rows to a join table where they are not there yet, or removes them. */
export async function storeLinks(
  session: Session,
  join: Table,
  operation: 'create' | 'delete',
  columns: readonly Column[],
  links: readonly (readonly unknown[])[],
): Promise<void> {
  const keys = [...new Map(links.map((key) => [identityOf(key), key])).values()];
  await (operation === 'create' ? insertLinks : deleteBy)(session, join, columns, keys).catch((error) => {
    throw failureOf(error, join, operation, []);
  });
}

async function insertLinks(
  session: Session,
  join: Table,
  columns: readonly Column[],
  keys: readonly (readonly unknown[])[],
): Promise<void> {
  const { from, values } = new KeyList(columns, keys).rows;
  // Both sides of a tenant's join table may share a column.
  const distinct = [...new Set(columns)];
  const known = visible(join, UNRESTRICTED);
  const query: Select = {
    kind: 'select',
    columns: [],
    from: [known.source],
    where: allEqual(columns.map(known.cell), values),
  };
  const rows: Select = {
    kind: 'select',
    columns: distinct.map((column) => asStored(column, present(values[columns.indexOf(column)]))),
    from,
    where: negated({ kind: 'subquery', as: 'exists', query }),
  };
  const table = visible(join, UNRESTRICTED).source;
  const added = await run(
    session,
    join,
    { kind: 'insert', table, columns: distinct.map(({ quoted }) => quoted), rows, returning: [literal(''), null] },
    false,
  );
  if (added.length < keys.length && !(await storedBy(session, join, columns, keys)).every(Boolean)) throw new Skipped();
}
