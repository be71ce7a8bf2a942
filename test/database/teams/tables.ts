// The teams' rules, indexes, triggers and hooks in memory. It imports nothing of the product.

export class Failure {
  constructor(
    readonly code,
    readonly index?,
  ) {}
}

export const rowOf = (state, table, id) => state[table].find((row) => row.id === id);
const seatOf = (state, teamId, user) => state.Seat.find((seat) => seat.teamId === teamId && seat.person === user);
const isAdmin = (state, teamId, user) => seatOf(state, teamId, user)?.isAdmin === true;

function seat(state, teamId, person) {
  const id = Math.max(99, ...state.Seat.map((each) => each.id)) + 1;
  if (!seatOf(state, teamId, person)) state.Seat.push({ id, teamId, person });
  seatOf(state, teamId, person).isAdmin = true;
}

function promote(state, teamId, user) {
  seat(state, teamId, user);
  for (const each of state.Seat) each.isAdmin ||= each.person === user;
}

/** Each function takes `(state, row, user, operation)`. `unique` gives the value of the table's index, if the row is in it. */
export const TABLES = {
  Team: {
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
    defaults: { isAdmin: false },
    mayRead: (state, { teamId }, user) => seatOf(state, teamId, user) !== undefined,
    mayWrite: (state, { teamId }, user) => isAdmin(state, teamId, user),
    unique: (_, { teamId, person }) => `${teamId} ${person}`,
  },
  Doc: {
    defaults: { reader: 'all', isLive: true },
    relations: { labels: 'Label' },
    mayRead: (state, { teamId, reader }, user) =>
      seatOf(state, teamId, user) !== undefined && ['all', user].includes(reader),
    mayWrite: (state, { teamId }, user) => isAdmin(state, teamId, user),
    unique: (_, { title, isLive }) => (isLive ? title.toLowerCase() : undefined),
    before(state, { teamId, title }, user) {
      if (title === 'coup') promote(state, teamId, user);
      if (title === 'quit' && seatOf(state, teamId, user)) seatOf(state, teamId, user).isAdmin = false;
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
    // Anyone may write one, so its read rule stands in.
    mayRead: (_, { owner }, user) => ['all', user].includes(owner),
    mayWrite: (_, { owner }, user) => ['all', user].includes(owner),
    unique: (_, { name }) => name,
    trigger(_, row) {
      if (row.name === 'gift') row.owner = 'ada';
    },
  },
};

export function visibleRow(state, table, id, user) {
  const row = rowOf(state, table, id);
  return row && TABLES[table].mayRead(state, row, user) ? row : undefined;
}

/** Removes the rows that refer to one which has gone. */
export function cascade(state) {
  for (const table of ['Seat', 'Doc']) state[table] = state[table].filter(({ teamId }) => rowOf(state, 'Team', teamId));
  state.Link = state.Link.filter(({ docId, labelId }) => rowOf(state, 'Doc', docId) && rowOf(state, 'Label', labelId));
}
