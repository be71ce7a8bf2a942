import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { toPrisma } from 'graphql-model-builder/prisma';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertAgreement, conditionsOn, KINDS, MOOD, tableOf } from '../support/filters.js';
import { app, env, reset } from './apps.js';

const SCHEMA = `generator client {
    provider = "prisma-client"
    output = "../generated"
  }
  datasource db {
    provider = "postgresql"
  }
  enum mood {
    sad
    glad
    Mad
  }
  model thing {
    id Int @id
    text String?
    int Int?
    big BigInt?
    float Float?
    numeric Decimal?
    flag Boolean?
    at DateTime? @db.Timestamp(6)
    day DateTime? @db.Date
    uuid String? @db.Uuid
    mood mood?
    tags String[]
    counts Int[]
    parentId Int?
    parent thing? @relation("family", fields: [parentId], references: [id])
    children thing[] @relation("family")
  }`;

const CLIENT = `import { PrismaPg } from '@prisma/adapter-pg';
  import { PrismaClient } from './generated/client.js';
  export const connect = (connectionString) => new PrismaClient({ adapter: new PrismaPg({ connectionString }) });`;

/** Without what Prisma itself refuses, which the last test shows, and without a time of day for a date. */
const kinds = {
  ...KINDS,
  big: { ...KINDS.big, operands: [...KINDS.big.stored, 1] },
  day: { ...KINDS.day, operands: KINDS.day.stored.map((day) => new Date(day)) },
  flag: { ...KINDS.flag, minLength: 1 },
  tags: { ...KINDS.tags, asksNull: false },
  counts: { ...KINDS.counts, asksNull: false },
};

const folder = await app('prisma-filters', { 'prisma/schema.prisma': SCHEMA, 'client.ts': CLIENT });
const prisma = (await import(pathToFileURL(join(folder, 'client.ts')).href)).connect(env.DATABASE_URL);
const rows = [];

test.before(async () => {
  const parentId = { type: 'integer', stored: [0, 1, 2, 3, 5, 8, 13, 21, 22, 23, 24, 34, 35, 36, 37, 55] };
  await reset(`${MOOD} ${tableOf('thing', { ...KINDS, parentId }, 60, 2)}`);
  rows.push(...(await prisma.thing.findMany()));
  for (const row of rows) {
    row.parent = rows.find(({ id }) => id === row.parentId) ?? null;
    row.children = rows.filter((child) => child.parentId === row.id);
    // Memory compares no Decimal object.
    row.numeric &&= row.numeric.toFixed();
  }
});
test.after(() => prisma.$disconnect());

const agreeOn = (conditions, numRuns, nest, among = rows) =>
  assertAgreement({
    conditions,
    rows: among,
    translate: toPrisma,
    select: (filter) => prisma.thing.findMany({ where: nest(filter), select: { id: true } }),
    numRuns,
  });

const relations = (inner) => [
  inner.map((of) => ({ parent: typeof of === 'boolean' ? { isNull: of } : of })),
  fc.tuple(fc.constantFrom('some', 'every', 'none'), inner).map(([word, of]) => ({ children: { [word]: of } })),
];

test('toPrisma selects exactly the rows that a condition allows in memory', () =>
  agreeOn(conditionsOn(kinds), 1500, (filter) => filter));

test('so it does through relations', () => agreeOn(conditionsOn(kinds, relations), 1000, (filter) => filter));

test("so it does inside the user's own AND", async () => {
  const among = rows.filter(({ id }) => id >= 2);
  await agreeOn(conditionsOn(kinds, relations), 500, (filter) => ({ AND: [{ id: { gte: 2 } }, filter] }), among);
});

test('a condition that is never true stays so beside a key', async () => {
  for (const never of [false, { OR: [] }, { text: { in: [] } }, { NOT: { AND: [] } }, { flag: { in: [] }, int: 1 }])
    assert.is(await prisma.thing.findUnique({ where: { id: 1, ...toPrisma(never) } }), null);
  assert.is((await prisma.thing.findUnique({ where: { id: 1, ...toPrisma(true) } })).id, 1);
});

test('Prisma refuses the query where a test does not fit its column', async () => {
  const unfit = [
    { tags: { isNull: true } },
    { id: { isNull: false } },
    { big: { lt: 0.5 } },
    { mood: { not: 'odd' } },
    { flag: { in: [] } },
    { parent: true },
  ];
  for (const condition of unfit) {
    const outcome = await prisma.thing.findMany({ where: toPrisma(condition) }).catch((error) => error);
    assert.is(outcome.name, 'PrismaClientValidationError', JSON.stringify(condition));
  }
});

test.run();
