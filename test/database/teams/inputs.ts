// Made-up rows and inputs. Most name what the caller can see, or few would get past the first check.

import { DELETED, rowOf, TABLES, visibleRows } from './tables.js';

export const USERS = ['ada', 'ben', 'cy'];
export const IDS = Array.from({ length: 24 }, (_, index) => index + 1);
export const NAMES = [...'abcdefgh'];
const NOTES = ['x', 'y'];
export const TITLES_THAT_PROMOTE = ['coup', 'usurp', 'rise'];
export const TITLES_THAT_FAIL = ['quit', 'balk', 'boom', 'veto'];

export function generateState({ chance, pick }) {
  const deleted = (percent) => ({ deletedAt: chance(percent) ? DELETED : null });
  const Team = [1, 2, 3, 4].map((id) => ({ id, name: NAMES[id], ...deleted(12) }));
  const Seat = Team.flatMap((team) => USERS.map((person) => ({ teamId: team.id, person, isAdmin: chance(55) })))
    .filter(() => chance(85))
    .map((seat, place) => ({ id: place + 1, ...seat, ...deleted(18) }));
  const audience = () => (chance(75) ? 'all' : pick(USERS));
  const Doc = IDS.slice(0, 7).map((id) => ({
    id,
    teamId: pick(Team).id,
    title: NAMES[id],
    reader: audience(),
    isLive: chance(50),
    note: pick([null, ...NOTES]),
    stamp: 1,
  }));
  const Label = [1, 2, 3, 4].map((id) => ({ id, name: NAMES[id], owner: audience(), deletedAt: null }));
  for (const id of [5, 6]) Label.push({ id, name: pick(NAMES), owner: audience(), deletedAt: DELETED });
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
    return keyAmong(visibleRows(state, table, user).filter(isWanted));
  }
  const keyAmong = (rows) => (rows.length > 0 && !slips(12) ? pick(rows).id : pick(IDS.slice(0, 8)));
  const deletedKey = (table) => (chance(25) ? key(table) : keyAmong(state[table].filter(({ deletedAt }) => deletedAt)));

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

  const note = (table) => some(table === 'Doc' ? 20 : 0, { note: () => pick([null, ...NOTES]) });

  function columns(table, isNested = false) {
    const { teamId, ...own } = COLUMNS[table];
    return { id: pick(slips(20) ? IDS : IDS.slice(8)), ...some(100, isNested ? own : COLUMNS[table]), ...note(table) };
  }

  const created = (table, isNested = false) => ({ ...columns(table, isNested), ...forms(table) });
  const updated = (table, id = key(table)) => ({
    id,
    input: { ...some(isCareful ? 25 : 50, COLUMNS[table]), ...note(table), ...forms(table, id) },
  });
  /** An update of one relation and nothing else, which more often gets to its end. */
  function nested(table) {
    const [id, [member, target]] = [key(table), pick(Object.entries(TABLES[table].relations))];
    return { id, input: { [member]: form(target, id) } };
  }

  /** Values for the key or the name of any stored row, be it hidden or deleted, or for a new one. */
  function upserted(table, by) {
    const input = columns(table);
    if (chance(55)) input[by] = rowOf(state, table, chance(70) ? key(table) : pick(IDS.slice(0, 7)))?.[by] ?? input[by];
    const match = visibleRows(state, table, user).find((row) => row[by] === input[by]);
    for (const member of ['isAdmin', 'reader', 'isLive']) if (chance(40)) delete input[member];
    return { ...input, ...(match && { id: match.id }), ...forms(table, match?.id) };
  }

  /** Each member is among a list of values. */
  const filter = (table) =>
    table === 'Doc' && chance(50)
      ? { note: { in: [pick(NOTES)] } }
      : { id: { in: times(1, 4, () => (chance(60) ? key(table) : pick(IDS.slice(0, 7)))) } };

  return { key, deletedKey, columns, created, updated, nested, upserted, filter };
}
