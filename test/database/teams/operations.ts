// The mutations that are tried. It imports nothing of the product. To add one, add an entry with:
//
//   tables     those that it is tried on
//   generate   (table, inputs, random) => its items, each `{ id?, input? }`
//   call       (table, items) => [the field, its arguments]
//   apply      (write, table, items) => what it does in memory
//   refuses    (state, user, table, item) => whether the rules refuse the item before anything has run

import { Failure, TABLES, visibleRow } from './tables.js';
import { Write } from './write.js';

const ALL = ['Team', 'Team', 'Seat', 'Doc', 'Doc', 'Label'];

function refusesValues(state, user, table, row, input, operation) {
  if (input.teamId && !visibleRow(state, 'Team', input.teamId, user)) return true;
  const values = { ...row, ...input };
  const isUnreadable = table === 'Doc' && !TABLES.Doc.mayRead(state, values, user);
  return isUnreadable || !TABLES[table].mayWrite(state, values, user, operation);
}

function refusesRow(state, user, table, { id }) {
  const row = visibleRow(state, table, id, user);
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
  generate: (table, inputs, { times }) => times(2, 3, (index) => ({ ...single.generate(table, inputs)[0], index })),
  call,
});

export const OPERATIONS = {
  create,
  update,
  delete: remove,
  bulkCreate: inBulk(create, (table, items) => [`create${table}s`, { inputs: items.map(({ input }) => input) }]),
  // Rows that share a statement meet a unique index in the planner's order. A doc's hook gives each its own.
  bulkUpdate: inBulk(
    update,
    (table, items) => [`update${table}s`, { updates: items.map(({ id, input }) => ({ id, input })) }],
    ['Doc', 'Doc', 'Doc'],
  ),
  bulkDelete: inBulk(remove, (table, items) => [`delete${table}s`, { ids: items.map(({ id }) => id) }]),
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
