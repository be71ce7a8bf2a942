// Runs made-up mutations, and holds each to the model and to the two properties of a refusal.

import { graphql } from 'graphql';
import * as assert from 'uvu/assert';
import { randomFrom } from '../../leaks/random.js';
import { received } from '../../support/api.js';
import { generateState, inputsFor, TITLES_THAT_PROMOTE, USERS } from './inputs.js';
import { expectedOf, OPERATIONS } from './operations.js';
import { load, schema, storedState } from './stored.js';
import { TABLES, visibleRows } from './tables.js';
import { crowded, withoutHidden } from './twins.js';

const CHOICES = Object.entries(OPERATIONS).flatMap(([name, operation]) =>
  operation.tables.map((table) => ({ name, operation, table })),
);

const isRefusal = (code) => code === 'FORBIDDEN' || code === 'NOT_FOUND';

const spellRow = (row) => JSON.stringify(row, Object.keys(row).sort());
const spellState = (state) =>
  Object.entries(state)
    .flatMap(([table, rows]) => rows.map((row) => `${table} ${spellRow(row)}`))
    .sort();

function sourceOf({ operation, table, sent }) {
  const [field, args] = operation.call(table, sent);
  const spelled = JSON.stringify(args).replace(/"(\w+)":/g, '$1: ');
  return `mutation { rows: ${field}(${spelled.slice(1, -1)}) ${operation.isSilent ? '' : '{ id }'} }`;
}

/** Runs a mutation on the state that is stored, and compares its answer and all rows with the model's. */
async function checked(state, user, mutation, label) {
  const later = [];
  const answer = received(await graphql({ schema, source: sourceOf(mutation), contextValue: { user, later } }));
  for (const call of later)
    assert.match(await call().then(() => 'stored', String), 'This transaction has ended', label);
  const [error] = answer.errors ?? [];
  const code = error ? (error.extensions?.code ?? error.message) : 'done';
  const [expected, stored] = [expectedOf(state, user, mutation), spellState(await storedState())];
  const story = `${label}\non ${spellState(state).join(' ')}`;
  if (mutation.items.some((item) => mutation.operation.refuses(state, user, mutation.table, item)))
    assert.equal(
      [code !== 'done' || mutation.operation.isSilent, stored],
      [true, spellState(state)],
      `A refused write went through. ${story}`,
    );
  assert.equal(
    [code, error?.extensions?.index, stored],
    [expected.code, expected.index, spellState(expected.state)],
    story,
  );
  if (code === 'done' && !mutation.operation.isSilent)
    assert.equal(
      [answer.data.rows].flat(),
      mutation.items.map(({ id, input }) => ({ id: id ?? input.id })),
      story,
    );
  return { answer, code, state: expected.state };
}

/** Each user's lists of deleted rows have those that they could restore. */
async function checkDeleted(state, label) {
  const soft = Object.keys(TABLES).filter((table) => TABLES[table].isSoft);
  const source = `{ ${soft.map((table) => `${table}: deleted${table}s { nodes { id } }`)} }`;
  for (const user of USERS) {
    const nodesOf = (table) =>
      visibleRows(state, table, user, true)
        .filter((row) => TABLES[table].mayWrite(state, row, user))
        .map(({ id }) => ({ id }));
    assert.equal(
      received(await graphql({ schema, source, contextValue: { user } })),
      { data: Object.fromEntries(soft.map((table) => [table, { nodes: nodesOf(table) }])) },
      `${label}, as ${user}`,
    );
  }
}

/** @param count Is told of each kind of thing that has happened. */
export async function runSequence(seed, steps, count) {
  const random = randomFrom(seed);
  let state = generateState(random);
  await load(state);
  for (let step = 0; step < steps; step++) {
    const [user, { name, operation, table }] = [random.pick(USERS), random.pick(CHOICES)];
    const sent = operation.generate(table, inputsFor(random, state, user), random);
    const items = operation.written?.(state, user, table, sent) ?? sent;
    const mutation = { operation, table, sent, items };
    const source = sourceOf(mutation);
    const label = `Seed ${seed}, step ${step}, as ${user}: ${source}`;
    const outcome = await checked(state, user, mutation, label);
    const isStored = String(spellState(outcome.state)) !== String(spellState(state));
    count(outcome.code);
    count(`${name} ${isStored ? 'stored' : 'stored nothing'}`);
    if (isStored)
      for (const { input = {} } of items)
        for (const member of ['seats', 'docs', 'labels']) for (const kind in input[member]) count(`${member}.${kind}`);

    const refused = items.map((item) => operation.refuses(state, user, table, item));
    if (refused.includes(true) && TITLES_THAT_PROMOTE.some((title) => source.includes(title)))
      count('refused promotion');
    // A row that is allowed may meet a conflict before a later one is refused, as it would if it were sent alone.
    const isFirstRefused = refused[0] && items.every(({ id }) => Boolean(id) === Boolean(items[0].id));
    if (isFirstRefused || isRefusal(outcome.code)) {
      for (const twinOf of [withoutHidden, crowded]) {
        const twin = twinOf(state, user);
        await load(twin);
        const told = await checked(twin, user, mutation, `${label}, ${twinOf.name}`);

        if (!isFirstRefused && !(isRefusal(told.code) && items.length === 1)) continue;
        assert.equal(told.answer, outcome.answer, `Hidden rows changed a refusal. ${label}, ${twinOf.name}`);
        count('refusal compared');
      }
      await load(outcome.state);
    }
    state = outcome.state;
  }
  await checkDeleted(state, `Seed ${seed}`);
}
