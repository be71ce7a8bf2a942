// States that one caller cannot tell from a given one, since they differ only in rows that are hidden from them.

import { IDS, NAMES, TITLES_THAT_FAIL, TITLES_THAT_PROMOTE } from './inputs.js';
import { cascade, TABLES } from './tables.js';

export function withoutHidden(state, user) {
  const twin = { ...state };
  // The seats of a deleted team decide who may restore it.
  const restored = { ...state, Team: state.Team.map((team) => ({ ...team, deletedAt: null })) };
  for (const [table, { mayRead }] of Object.entries(TABLES))
    twin[table] = state[table].filter((row) => mayRead(restored, row, user));
  cascade(twin);
  return twin;
}

/** Hidden rows take each free key and each free unique value. */
export function crowded(state, user) {
  const twin = withoutHidden(state, user);
  const words = [...NAMES, ...TITLES_THAT_PROMOTE, ...TITLES_THAT_FAIL, 'gift'];
  const fill = (table, make) => {
    const taken = twin[table].map((row) => TABLES[table].unique(twin, row));
    const free = words.filter((word) => !taken.includes(word));
    const ids = [...IDS, 90].filter((id) => !twin[table].some((row) => row.id === id));
    twin[table] = [
      ...twin[table],
      ...ids.map((id, place) => ({ id, ...TABLES[table].defaults, ...make(free[place] ?? `spare${id}`) })),
    ];
  };
  fill('Team', (name) => ({ name }));
  fill('Seat', (word) => ({ teamId: 90, person: `only ${word}`, isAdmin: true }));
  fill('Doc', (title) => ({ teamId: 90, title, reader: 'all', isLive: true, stamp: title.length }));
  fill('Label', (name) => ({ name, owner: 'nobody' }));
  return twin;
}
