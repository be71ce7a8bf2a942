import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesOf } from '../support/docs.js';
import { tsc, write } from '../support/projects.js';
import { app, ask, reset, sectionOf } from './apps.js';

const TABLES = `create table account (id integer primary key, owner text not null, motto text, "passwordHash" text not null,
    joined timestamp not null default now());
  create table note (id integer primary key, owner text not null, text text not null, "accountId" integer not null);
  insert into account values (1, 'ada', 'Onward', 'secret'), (2, 'ben', 'Hush', 'secret');
  insert into note values (1, 'ada', 'Hers', 1), (2, 'ben', 'His', 1), (3, 'ben', 'Also his', 2);`;

const rules = { 'model/rules.ts': filesOf(sectionOf('The rule'))['model/rules.ts'] };
const entities = (account, note) => `import { Entity, Id, Mutation, Query, Restrict, Row } from 'graphql-model-builder';
  import { OwnPosts } from './rules.js';
  @Entity({ fields: { id: [Id], motto: true } }) @Restrict(OwnPosts) export class Account extends Row<${account}>() {}
  @Entity({ fields: { text: true } }) @Restrict(OwnPosts) export class Note extends Row<${note}>() {}`;

const own = [{ __typename: 'Account', motto: 'Onward' }];
const included = [{ motto: 'Onward', notes: [{ __typename: 'Note', text: 'Hers' }] }];
const copiesIn = (warnings) => warnings.map(({ code, message }) => `${code} ${message.split(' ')[0]}`).sort();
const showingHash = (sdl) => [...sdl.matchAll(/^type (\w+) \{[^}]*passwordHash/gm)].map(([, name]) => name);

test("Drizzle's rows are the entity, with its rule and without its hidden members", async () => {
  await reset(TABLES);
  const folder = await app('drizzle-rows', {
    ...rules,
    'model/accounts.ts': `import { eq, relations } from 'drizzle-orm';
      import { drizzle } from 'drizzle-orm/node-postgres';
      import { integer, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
      const accounts = pgTable('account', { id: integer().primaryKey(), owner: text().notNull(), motto: text(),
        passwordHash: text().notNull(), joined: timestamp().notNull() });
      const notes = pgTable('note', { id: integer().primaryKey(), owner: text().notNull(), text: text().notNull(),
        accountId: integer().notNull() });
      const db = drizzle(process.env.DATABASE_URL!, { schema: { accounts, notes,
        ofAccounts: relations(accounts, ({ many }) => ({ notes: many(notes) })),
        ofNotes: relations(notes, ({ one }) => ({ account: one(accounts, { fields: [notes.accountId], references: [accounts.id] }) })),
      } });
      ${entities('typeof accounts.$inferSelect', 'typeof notes.$inferSelect')}
      export class Accounts {
        @Query static async selected() { return db.select().from(accounts); }
        @Query static async found() { return db.query.accounts.findMany(); }
        @Query static async included() { return db.query.accounts.findMany({ with: { notes: true } }); }
        @Query static async columns() { return db.select({ id: accounts.id, passwordHash: accounts.passwordHash }).from(accounts); }
        @Query static joined() { return db.select().from(notes).leftJoin(accounts, eq(notes.accountId, accounts.id)).orderBy(notes.id); }
        @Mutation static async returned() { return db.update(accounts).set({ passwordHash: 'new' }).returning(); }
      }`,
  });
  await tsc(folder);
  const { diagnostics, answers, warnings, sdl } = await ask(
    folder,
    '{ selected { __typename motto } found { __typename motto } included { motto notes { __typename text } } }',
    '{ joined { account { __typename motto } } }',
    'mutation { returned { __typename motto } }',
  );
  assert.equal(diagnostics, undefined);
  const joined = [own[0], own[0], null].map((account) => ({ account }));
  assert.equal(answers, [{ selected: own, found: own, included }, { joined }, { returned: own }]);
  assert.equal(showingHash(sdl), ['QueryColumns']);
  assert.equal(copiesIn(warnings), ['unguarded-copy QueryColumns']);
});

test("another table's row of the same shape is taken for the entity, except where an @unrestricted name is written", async () => {
  const folder = await app('same-shape', {
    ...rules,
    'model/accounts.ts': `import { integer, pgTable, text } from 'drizzle-orm/pg-core';
      const columns = () => ({ id: integer().primaryKey(), owner: text().notNull(), motto: text() });
      const [accounts, clubs] = [pgTable('account', columns()), pgTable('club', columns())];
      ${entities('typeof accounts.$inferSelect', '{ owner: string; text: string }')}
      /** @unrestricted */
      type Club = typeof clubs.$inferSelect;
      const rows = [{ id: 1, owner: 'ben', motto: null }];
      export class Clubs {
        @Query static taken(): (typeof clubs.$inferSelect)[] { return rows; }
        @Query static inferred() { return rows as (typeof clubs.$inferSelect)[]; }
        @Query static apart(): Club[] { return rows; }
      }`,
  });
  const { answers, ...rest } = await ask(
    folder,
    '{ taken { __typename } inferred { __typename } apart { __typename owner } }',
  );
  assert.equal(
    answers,
    [{ taken: [], inferred: [], apart: [{ __typename: 'Club', owner: 'ben' }] }],
    JSON.stringify(rest),
  );
});

const SCHEMA = `generator client {
    provider = "prisma-client"
    output = "../generated"
  }
  datasource db {
    provider = "postgresql"
  }
  model Account {
    id Int @id
    owner String
    motto String?
    passwordHash String
    joined DateTime
    notes Note[]
    @@map("account")
  }
  model Note {
    id Int @id
    owner String
    text String
    accountId Int
    account Account @relation(fields: [accountId], references: [id])
    @@map("note")
  }`;

test("Prisma's rows are the entity, with its rule and without its hidden members", async () => {
  await reset(TABLES);
  const folder = await app('prisma-rows', {
    ...rules,
    'prisma/schema.prisma': SCHEMA,
    'model/accounts.ts': `import { PrismaPg } from '@prisma/adapter-pg';
      import { type Account as AccountRow, type Note as NoteRow, PrismaClient } from '../generated/client.js';
      const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }) });
      ${entities('AccountRow', 'NoteRow')}
      export class Accounts {
        @Query static async found() { return prisma.account.findMany(); }
        @Query static async ownerless() { return prisma.account.findMany({ omit: { owner: true } }); }
        @Query static unawaited() { return prisma.account.findMany(); }
        @Query static other() { return prisma.account.findUnique({ where: { id: 2 } }); }
        @Query static async included() { return prisma.account.findMany({ include: { notes: true } }); }
        @Query static async omitted() { return prisma.account.findMany({ omit: { joined: true } }); }
        @Query static async columns() { return prisma.account.findMany({ select: { id: true, passwordHash: true } }); }
      }`,
  });
  await tsc(folder);
  const { diagnostics, answers, warnings, sdl } = await ask(
    folder,
    '{ found { __typename motto } unawaited { __typename motto } other { motto } included { motto notes { __typename text } } }',
    '{ omitted { motto } }',
    '{ ownerless { motto } }',
  );
  assert.equal(diagnostics, undefined);
  assert.match(JSON.stringify(answers.pop()), /^\{"errors":\["A condition asks for owner, which this row lacks/);
  assert.equal(answers, [{ found: own, unawaited: own, other: null, included }, { omitted: [{ motto: 'Onward' }] }]);
  assert.equal(showingHash(sdl), ['QueryColumns']);
  assert.equal(copiesIn(warnings), ['unguarded-copy QueryColumns']);
});

test("Prisma's Decimal as an input is one error, whose remedy works", async () => {
  const { 'model/money.ts': money, 'prisma/schema.prisma': schema } = filesOf(sectionOf('Prisma'));
  const folder = await app('prisma-decimal', {
    ...rules,
    'prisma/schema.prisma': schema,
    'model/money.ts': money
      .replace(/^export const Money.*?^\}\);/ms, '')
      .replace('): Prisma.Decimal {', '): string {')
      .replace("times('1.2')", 'toFixed()'),
  });
  const { diagnostics } = await ask(folder);
  assert.is(diagnostics.length, 1, JSON.stringify(diagnostics));
  assert.match(diagnostics[0].message, 'export Scalar.for(Decimal, { name, serialize, parseValue })');

  const { answers, ...rest } = await ask(
    write(folder, { 'model/money.ts': money }),
    '{ withTax(net: "10000000000000000.1") }',
    '{ withTax(net: "much") }',
  );
  assert.equal(answers[0], { withTax: '12000000000000000.12' }, JSON.stringify(rest));
  assert.is(answers[1].errors.length, 1);
});

test.run();
