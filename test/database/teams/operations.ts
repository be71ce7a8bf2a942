// The mutations that are tried. It imports nothing of the product. To add one, add an entry with:
//
//   tables     those that it is tried on
//   generate   (table, inputs, random) => its items, each `{ id?, input? }`
//   written    (state, user, table, items) => the items that `apply` and `refuses` get, if they are others
//   call       (table, items) => [the field, its arguments]
//   apply      (write, table, items) => what it does in memory
//   refuses    (state, user, table, item) => whether the rules refuse the item before anything has run

import { Failure, TABLES, visibleRow, visibleRows } from './tables.js';
import { Write } from './write.js';

const ALL = ['Team', 'Team', 'Seat', 'Doc', 'Doc', 'Label'];

function refusesValues(state, user, table, row, input, operation) {
  if (input.teamId && !visibleRow(state, 'Team', input.teamId, user)) return true;
  const values = { ...TABLES[table].defaults, ...row, ...input };
  const named = input.note === undefined ? [] : [values, ...(row.id ? [row] : [])];
  if (named.some((each) => !TABLES.Doc.mayName(state, each))) return true;
  const isUnreadable = table === 'Doc' && !TABLES.Doc.mayRead(state, values, user);
  return isUnreadable || !TABLES[table].mayWrite(state, values, user, operation);
}

function refusesRow(state, user, table, { id }, isDeleted = false) {
  const row = visibleRow(state, table, id, user, isDeleted);
  return !row || !TABLES[table].mayWrite(state, row, user);
}

const create = {
  tables: ALL,
  generate: (table, { created }) => [{ input: created(table) }],
  call: (table, [{ input }]) => [`create${table}`, { input }],
  apply: (write, table, items) => write.create(table, items),
  refuses: (state, user, table, { input }) =>
    refusesValues(state, user, table, {}, input, 'create') ||
    (input.docs?.connect ?? []).some((id) => refusesRow(state, user, 'Doc', { id })),
};

const update = {
  tables: [...ALL, 'Team', 'Team', 'Doc'],
  generate: (table, { updated }) => [updated(table)],
  call: (table, [item]) => [`update${table}`, item],
  apply: (write, table, items) => write.update(table, items),
  refuses: (state, user, table, { id, input }) =>
    refusesRow(state, user, table, { id }) ||
    refusesValues(state, user, table, visibleRow(state, table, id, user), input, 'update') ||
    (input.docs?.connect ?? []).some((id) => refusesRow(state, user, 'Doc', { id })),
};

const remove = {
  tables: ['Team', 'Seat', 'Doc', 'Label'],
  generate: (table, { key }) => [{ id: key(table) }],
  call: (table, [item]) => [`delete${table}`, item],
  apply: (write, table, items) => write.delete(table, items),
  refuses: refusesRow,
};

const inBulk = (single, call, tables = single.tables) => ({
  ...single,
  tables,
  generate: (table, inputs, random) =>
    random
      .times(2, 3, () => single.generate(table, inputs, random)[0])
      // A caller may write few rows, so most lists would name one twice.
      .filter(({ id }, place, all) => !id || all.findIndex((each) => each.id === id) === place || random.chance(25))
      .map((item, index) => ({ ...item, index })),
  call,
});

/** A call of a repository's method. */
const direct = (table, method, ...args) => ['direct', { table, method, json: JSON.stringify(args) }];

const restore = {
  tables: ['Team', 'Seat', 'Seat', 'Label'],
  generate: (table, { deletedKey }, { chance }) => [{ id: deletedKey(table), isDirect: chance(30) }],
  call: (table, [{ id, isDirect }]) => (isDirect ? direct(table, 'restore', id) : [`restore${table}`, { id }]),
  apply: (write, table, items) => write.restore(table, items),
  refuses: (state, user, table, item) => refusesRow(state, user, table, item, true),
};

const byFilter = (single, method) => ({
  ...single,
  tables: ['Team', 'Seat', 'Doc', 'Doc', 'Label'],
  generate: (table, inputs) => [{ input: single.generate(table, inputs)[0].input, where: inputs.filter(table) }],
  written: (state, user, table, [{ where, input }]) =>
    visibleRows(state, table, user)
      .map((row) => TABLES[table].shown?.(state, row) ?? row)
      .filter((row) => Object.entries(where).every(([member, test]) => test.in.includes(row[member])))
      .map(({ id }, index) => ({ id, input, index })),
  call: (table, [{ where, input }]) => direct(table, method, where, ...(input ? [input] : [])),
  apply: (write, table, items) => items.length > 0 && single.apply(write, table, items),
});

const byOf = (table) => (table === 'Label' ? 'name' : 'id');

const upsert = {
  tables: ['Team', 'Seat', 'Doc', 'Label', 'Label'],
  generate: (table, { upserted }, { chance }) => [{ input: upserted(table, byOf(table)), isDirect: chance(50) }],
  written: (state, user, table, items) =>
    items.map((item) => ({
      ...item,
      id: visibleRows(state, table, user).find((row) => row[byOf(table)] === item.input[byOf(table)])?.id,
    })),
  call: (table, [{ input, isDirect }]) =>
    isDirect ? direct(table, 'upsert', input, { by: [byOf(table)] }) : [`upsert${table}`, { input }],
  apply(write, table, items) {
    const values = items.map(({ input }) => input[byOf(table)]);
    const twice = values.findIndex((value, place) => values.indexOf(value) < place);
    if (twice >= 0) throw new Failure('BAD_USER_INPUT', twice);
    const [updates, creates] = [items.filter(({ id }) => id), items.filter(({ id }) => !id)];
    const updating = () => updates.length > 0 && write.update(table, updates);
    if (creates.length > 0) write.create(table, creates, updating);
    else updating();
  },
  refuses: (state, user, table, item) => (item.id ? update : create).refuses(state, user, table, item),
};

const inputsOf = (items) => items.map(({ input }) => input);

export const OPERATIONS = {
  create,
  update,
  nested: {
    ...update,
    tables: ['Team', 'Team', 'Team', 'Doc', 'Doc', 'Doc'],
    generate: (table, { nested }) => [nested(table)],
  },
  delete: remove,
  bulkCreate: inBulk(create, (table, items) => [`create${table}s`, { inputs: inputsOf(items) }]),
  // Rows that share a statement meet a unique index in the planner's order. A doc's hook gives each its own.
  bulkUpdate: inBulk(
    update,
    (table, items) => [`update${table}s`, { updates: items.map(({ id, input }) => ({ id, input })) }],
    ['Doc', 'Doc', 'Doc'],
  ),
  bulkDelete: inBulk(remove, (table, items) => [`delete${table}s`, { ids: items.map(({ id }) => id) }]),
  restore,
  createMany: inBulk(create, (table, items) => direct(table, 'createMany', inputsOf(items))),
  updateMany: byFilter(update, 'updateMany'),
  deleteMany: byFilter(remove, 'deleteMany'),
  upsert,
  upsertMany: inBulk(
    upsert,
    (table, items) =>
      items[0].isDirect
        ? direct(table, 'upsertMany', inputsOf(items), { by: [byOf(table)] })
        : [`upsert${table}s`, { inputs: inputsOf(items) }],
    ['Doc', 'Doc', 'Doc', 'Doc', 'Label', 'Label'],
  ),
  unawaited: {
    tables: ['Doc', 'Doc', 'Doc'],
    /** Its answer says nothing of whether its write was allowed. */
    isSilent: true,
    generate: (table, { columns }, { chance }) => [{ input: columns(table), fails: chance(25) }],
    call: (_, [item]) => ['hasty', item],
    apply(write, table, items) {
      if (items[0].fails) throw new Failure('GAVE_UP');
      Object.assign(write.state, expectedOf(write.state, write.user, { operation: create, table, items }).state);
    },
    refuses: create.refuses,
  },
};

/** `{ code, index, state }`. A mutation that fails leaves the state as it was. */
export function expectedOf(state, user, { operation, table, items }) {
  const write = new Write(structuredClone(state), user);
  try {
    write.complete(() => operation.apply(write, table, items));
    return { code: 'done', index: undefined, state: write.state };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { ...error, state };
  }
}
