import { PGlite } from '@electric-sql/pglite';
import { and, gte } from 'drizzle-orm';
import { drizzle as onServer } from 'drizzle-orm/node-postgres';
import * as pg from 'drizzle-orm/pg-core';
import { drizzle as onPglite } from 'drizzle-orm/pglite';
import { toDrizzle } from 'graphql-model-builder/drizzle';
import { toPrisma } from 'graphql-model-builder/prisma';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { server } from '../support/database.js';
import { assertAgreement, conditionsOn, KINDS, MOOD, tableOf } from '../support/filters.js';

const { text, numeric, at, day, uuid, mood, tags, float } = KINDS;
const kinds = {
  ...KINDS,
  name: { ...text, type: 'varchar(9)' },
  single: { ...float, type: 'real' },
  numeric: { ...numeric, operands: [...numeric.operands, '0.1', '0.10', '1.5', 2n] },
  amount: numeric,
  zoned: { ...at, type: 'timestamptz' },
  dayText: { ...day, operands: [...day.stored, '2024-3-1', 'today'] },
  uuid: { ...uuid, operands: [...uuid.stored, uuid.stored[1].toUpperCase(), 'a0'], operators: ['startsWith', 'lt'] },
  mood: { ...mood, operands: [...mood.stored, 'mad'], operators: ['lt', 'contains'], folds: true },
  tags: { ...tags, stored: [...tags.stored, '{a,NULL}', '{NULL}'] },
};

const things = pg.pgSchema('drizzled').table('thing', {
  id: pg.integer().primaryKey(),
  text: pg.text(),
  name: pg.varchar(),
  int: pg.integer(),
  big: pg.bigint({ mode: 'bigint' }),
  float: pg.doublePrecision(),
  single: pg.real(),
  numeric: pg.numeric(),
  amount: pg.numeric({ mode: 'number' }),
  flag: pg.boolean(),
  at: pg.timestamp(),
  zoned: pg.timestamp({ withTimezone: true }),
  day: pg.date({ mode: 'date' }),
  dayText: pg.date(),
  uuid: pg.uuid(),
  mood: pg.pgEnum('mood', mood.stored)(),
  tags: pg.text().array(),
  counts: pg.integer().array(),
});

test('toDrizzle selects exactly the rows that a condition allows in memory', async () => {
  const db = server ? onServer(server.url) : onPglite(new PGlite());
  const client = db.$client;
  try {
    const tables = `create schema drizzled; set search_path = drizzled; ${MOOD} ${tableOf('thing', kinds, 60, 1)}`;
    await (server ? client.query(tables) : client.exec(tables));
    const mine = gte(things.id, 2);
    await assertAgreement({
      conditions: conditionsOn(kinds),
      rows: await db.select().from(things).where(mine),
      translate: (condition) => toDrizzle(condition, things),
      select: (filter) => db.select({ id: things.id }).from(things).where(and(filter, mine)),
      numRuns: 1500,
    });
  } finally {
    await (server ? client.end() : client.close());
  }
});

test('toDrizzle refuses what it could only come near', () => {
  const odd = pg.pgTable('odd', { data: pg.jsonb(), code: pg.char(), at: pg.timestamp({ mode: 'string' }) });
  for (const condition of [{ data: 'a' }, { code: 'a' }, { at: '2024' }, { toString: 'a' }])
    assert.throws(() => toDrizzle(condition, odd), /cannot express/);
  for (const condition of [{ owner: { id: 1 } }, { text: 1 }, { flag: 'true' }, { tags: 'a' }, { text: { has: 'a' } }])
    assert.throws(() => toDrizzle(condition, things), /cannot express/);
  for (const data of [{ contains: { a: 1 } }, { hasKey: 'a' }])
    for (const translate of [toPrisma, (condition) => toDrizzle(condition, odd)])
      assert.throws(() => translate({ data }), /contains and hasKey of JSON/);
  assert.throws(() => toDrizzle({ text: undefined }, things), /compared with undefined/);
  assert.throws(() => toDrizzle(true, {}), /a table from pgTable/);
});

test.run();
