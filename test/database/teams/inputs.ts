// Made-up rows and inputs. Most name what the caller can see, or few would get past the first check.

import { TABLES, visibleRow } from './tables.js';

export const USERS = ['ada', 'ben', 'cy'];
export const IDS = Array.from({ length: 24 }, (_, index) => index + 1);
export const NAMES = [...'abcdefgh'];
export const TITLES_THAT_PROMOTE = ['coup', 'usurp', 'rise'];
export const TITLES_THAT_FAIL = ['quit', 'balk', 'boom', 'veto'];

export function generateState({ chance, pick }) {
  const Team = [1, 2, 3, 4].map((id) => ({ id, name: NAMES[id] }));
  const Seat = Team.flatMap((team) => USERS.map((person) => ({ teamId: team.id, person, isAdmin: chance(55) })))
    .filter(() => chance(70))
    .map((seat, place) => ({ id: place + 1, ...seat }));
  const audience = () => (chance(75) ? 'all' : pick(USERS));
  const Doc = IDS.slice(0, 7).map((id) => ({
    id,
    teamId: pick(Team).id,
    title: NAMES[id],
    reader: audience(),
    isLive: chance(50),
    stamp: 1,
  }));
  const Label = [1, 2, 3, 4].map((id) => ({ id, name: NAMES[id], owner: audience() }));
  const Link = Doc.flatMap((doc) => Label.filter(() => chance(40)).map(({ id }) => ({ docId: doc.id, labelId: id })));
  return { Team, Seat, Doc, Label, Link };
}

export function inputsFor({ chance, pick, times }, state, user) {
  const some = (percent, makers) =>
    Object.fromEntries(Object.entries(makers).flatMap(([member, make]) => (chance(percent) ? [[member, make()]] : [])));
  // A large input would hardly ever be free of faults, so some are made with few.
  const isCareful = chance(50);
  const slips = (percent) => chance(isCareful ? percent / 8 : percent);
  const name = () => (slips(80) ? pick([pick(NAMES), pick(NAMES).toUpperCase()]) : pick(NAMES) + pick(IDS));
  const audience = () => (slips(25) ? pick(USERS) : pick(['all', user]));

  function key(table, isWanted = (row) => slips(60) || TABLES[table].mayWrite(state, row, user)) {
    const rows = state[table].filter((row) => visibleRow(state, table, row.id, user) && isWanted(row));
    return rows.length > 0 && !slips(12) ? pick(rows).id : pick(IDS.slice(0, 8));
  }

  const COLUMNS = {
    Team: { name: () => (chance(25) ? 'usurp' : name()) },
    Seat: {
      teamId: () => key('Team'),
      person: () => (slips(80) ? pick([user, ...USERS]) : name()),
      isAdmin: () => chance(60),
    },
    Doc: {
      teamId: () => key('Team'),
      title: () => (chance(35) ? pick(TITLES_THAT_PROMOTE) : slips(45) ? pick(TITLES_THAT_FAIL) : name()),
      reader: audience,
      isLive: () => chance(50),
    },
    Label: { name: () => (chance(15) ? 'gift' : name()), owner: audience },
  };

  /** @param id That of the parent, unless it is new. */
  function form(table, id?) {
    const isLinked = (row) =>
      table === 'Label' ? state.Link.some((link) => link.docId === id && link.labelId === row.id) : row.teamId === id;
    const own = () => key(table, isLinked);
    const kinds = {
      create: () => times(1, 2, () => created(table, true)),
      ...(table !== 'Seat' && { connect: () => [key(table)] }),
      ...(id && { delete: () => [own()] }),
      ...(id && (table === 'Label' ? { disconnect: () => [own()] } : { update: () => [updated(table, own())] })),
    };
    const usable = id && (!isCareful || state[table].some(isLinked)) ? Object.keys(kinds) : ['create', 'connect'];
    const chosen = times(1, 2, () => pick(usable.filter((kind) => kind in kinds)));
    return Object.fromEntries(chosen.map((kind) => [kind, kinds[kind]()]));
  }

  function forms(table, id?) {
    const relations = Object.entries(TABLES[table].relations ?? {});
    return some(
      id ? 55 : 30,
      Object.fromEntries(relations.map(([member, target]) => [member, () => form(target, id)])),
    );
  }

  function columns(table, isNested = false) {
    const { teamId, ...own } = COLUMNS[table];
    return { id: pick(slips(20) ? IDS : IDS.slice(8)), ...some(100, isNested ? own : COLUMNS[table]) };
  }

  const created = (table, isNested = false) => ({ ...columns(table, isNested), ...forms(table) });
  const updated = (table, id = key(table)) => ({
    id,
    input: { ...some(isCareful ? 25 : 50, COLUMNS[table]), ...forms(table, id) },
  });
  return { key, columns, created, updated };
}
