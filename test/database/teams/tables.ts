// The teams' rules, indexes, triggers and hooks in memory. It imports nothing of the product.

export class Failure {
  constructor(
    readonly code,
    readonly index?,
  ) {}
}

/** Stands for any time at which a row was deleted. */
export const DELETED = 'epoch';

export const rowOf = (state, table, id) => state[table].find((row) => row.id === id);
const seatOf = (state, teamId, user) =>
  state.Seat.find((seat) => seat.teamId === teamId && seat.person === user && !seat.deletedAt);
/** A rule that goes through the `Ref` finds no deleted team. */
const seatVia = (state, teamId, user) =>
  rowOf(state, 'Team', teamId)?.deletedAt ? undefined : seatOf(state, teamId, user);
const isAdmin = (state, teamId, user) => seatOf(state, teamId, user)?.isAdmin === true;

function seat(state, teamId, person) {
  const id = Math.max(99, ...state.Seat.map((each) => each.id)) + 1;
  if (!seatOf(state, teamId, person)) state.Seat.push({ id, teamId, person, deletedAt: null });
  seatOf(state, teamId, person).isAdmin = true;
}

function promote(state, teamId, user) {
  seat(state, teamId, user);
  for (const each of state.Seat) each.isAdmin ||= each.person === user;
}

/** Each function takes `(state, row, user, operation)`. `unique` gives the value of the table's index, if the row is in it. */
export const TABLES = {
  Team: {
    isSoft: true,
    defaults: { deletedAt: null },
    relations: { seats: 'Seat', docs: 'Doc' },
    mayRead: (state, { id }, user) => seatOf(state, id, user) !== undefined,
    mayWrite: (state, { id }, user, operation) => operation === 'create' || isAdmin(state, id, user),
    unique: (_, { name }) => name.toLowerCase(),
    after(state, { id, name }, user, operation) {
      if (operation === 'create') seat(state, id, user);
      else if (name === 'usurp') promote(state, id, user);
    },
  },
  Seat: {
    isSoft: true,
    defaults: { isAdmin: false, deletedAt: null },
    mayRead: (state, { teamId }, user) => seatVia(state, teamId, user) !== undefined,
    mayWrite: (state, { teamId }, user) => seatVia(state, teamId, user)?.isAdmin === true,
    unique: (_, { teamId, person, deletedAt }) => (deletedAt ? undefined : `${teamId} ${person}`),
  },
  Doc: {
    defaults: { reader: 'all', isLive: true, note: null },
    relations: { labels: 'Label' },
    mayRead: (state, { teamId, reader }, user) =>
      seatVia(state, teamId, user) !== undefined && ['all', user].includes(reader),
    mayWrite: (state, { teamId }, user) => seatVia(state, teamId, user)?.isAdmin === true,
    /** Whether a write may name the note of this row. */
    mayName: (_, { reader, isLive }) => reader === 'all' && isLive,
    shown: (_, row) => ({ ...row, note: row.reader === 'all' ? row.note : null }),
    unique: (_, { title, isLive }) => (isLive ? title.toLowerCase() : undefined),
    before(state, { teamId, title }, user) {
      if (title === 'coup') promote(state, teamId, user);
      if (title === 'quit')
        for (const each of state.Seat) each.isAdmin &&= each.teamId !== teamId || each.person !== user;
      if (title === 'balk') throw new Failure('BEFORE_HOOK');
    },
    trigger(state, row) {
      if (row.title === 'veto') throw new Failure('BAD_USER_INPUT');
      if (row.title === 'rise') for (const each of state.Seat) each.isAdmin = true;
      row.stamp = row.title.length;
    },
    after(state, { teamId, title }, user) {
      if (title === 'usurp') promote(state, teamId, user);
      if (title === 'boom') throw new Failure('AFTER_HOOK');
    },
  },
  Label: {
    isSoft: true,
    defaults: { deletedAt: null },
    // Anyone may write one, so its read rule stands in.
    mayRead: (_, { owner }, user) => ['all', user].includes(owner),
    mayWrite: (_, { owner }, user) => ['all', user].includes(owner),
    unique: (_, { name, deletedAt }) => (deletedAt ? undefined : name),
    trigger(_, row) {
      if (row.name === 'gift') row.owner = 'ada';
    },
  },
};

export function visibleRow(state, table, id, user, isDeleted = false) {
  const row = rowOf(state, table, id);
  return row && Boolean(row.deletedAt) === isDeleted && TABLES[table].mayRead(state, row, user) ? row : undefined;
}

/** In the order of their keys. */
export function visibleRows(state, table, user, isDeleted = false) {
  return state[table].filter(({ id }) => visibleRow(state, table, id, user, isDeleted)).sort((a, b) => a.id - b.id);
}

/** Removes the rows that refer to one which has gone. */
export function cascade(state) {
  for (const table of ['Seat', 'Doc']) state[table] = state[table].filter(({ teamId }) => rowOf(state, 'Team', teamId));
  state.Link = state.Link.filter(({ docId, labelId }) => rowOf(state, 'Doc', docId) && rowOf(state, 'Label', labelId));
}
