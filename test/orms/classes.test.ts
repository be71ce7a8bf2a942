import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesOf } from '../support/docs.js';
import { tsc, write } from '../support/projects.js';
import { app, ask, LEGACY, reset, resetPosts, sectionOf } from './apps.js';

const rules = { ...LEGACY, 'model/rules.ts': filesOf(sectionOf('The rule'))['model/rules.ts'] };
const post = filesOf(sectionOf('TypeORM'))['model/post.ts'];

test("TypeORM's bare @Column() is one error, whose remedy works", async () => {
  await resetPosts();
  const folder = await app('bare-column', { ...rules, 'model/post.ts': post.replace("@Column('text')", '@Column()') });
  const { diagnostics } = await ask(folder);
  assert.is(diagnostics.length, 1, JSON.stringify(diagnostics));
  assert.match(diagnostics[0].message, /without decorator metadata.*@Column\('text'\)/s);

  const mended = await ask(write(folder, { 'model/post.ts': post }), 'mutation { rename(id: 1, title: "") { id } }');
  assert.equal(mended.answers, [{ rename: null, errors: ['FORBIDDEN'] }]);
});

const mikro = (members) => ({
  'model/notes.ts': `import * as orm from '@mikro-orm/postgresql';
    import { Entity, GraphQLIgnore, Id, Query, Restrict } from 'graphql-model-builder';
    import { OwnPosts } from './rules.js';
    @Entity @Restrict(OwnPosts) @orm.Entity()
    export class Account {
      @orm.PrimaryKey({ type: 'integer' }) @Id id!: number;
      @orm.Property({ type: 'string' }) owner!: string;
    }
    @Entity @orm.Entity()
    export class Note {
      @orm.PrimaryKey({ type: 'integer' }) @Id id!: number;
      ${members}
    }
    const { em } = await orm.MikroORM.init({ entities: [Account, Note], clientUrl: process.env.DATABASE_URL });
    export class Notes {
      @Query static notes(): Promise<Note[]> { return em.fork().find(Note, {}, { orderBy: { id: 'asc' } }); }
    }`,
});
const AUTHOR = '@orm.ManyToOne(() => Account, { ref: true, nullable: true }) author?: orm.Ref<Account>;';
const READERS = '@orm.ManyToMany(() => Account) readers = new orm.Collection<Account>(this);';
const TABLES = `create table account (id integer primary key, owner text not null);
  create table note (id integer primary key, author_id integer);
  create table note_readers (note_id integer, account_id integer);
  insert into account values (1, 'ada'), (2, 'ben');
  insert into note values (1, 1), (2, 2), (3, null);
  insert into note_readers values (1, 1), (1, 2), (2, 2);`;

for (const [name, member] of [
  ['Ref', AUTHOR],
  ['Collection', READERS],
]) {
  test(`MikroORM's ${name} without a converter is one error, and can be hidden`, async () => {
    await reset(TABLES);
    const folder = await app(`mikro-${name}`, { ...rules, ...mikro(member) });
    const { diagnostics } = await ask(folder);
    assert.is(diagnostics.length, 1, JSON.stringify(diagnostics));
    assert.match(diagnostics[0].message, /^Note\.(author|readers) .*@Converter.*@GraphQLIgnore/);
    const hidden = await ask(write(folder, mikro(`@GraphQLIgnore ${member}`)), '{ notes { id } }');
    assert.equal(hidden.answers, [{ notes: [{ id: '1' }, { id: '2' }, { id: '3' }] }], JSON.stringify(hidden));
  });
}

const CONVERTERS = {
  generic: filesOf(sectionOf('MikroORM'))['model/relations.ts'],
  exact: `import type { Collection, Ref } from '@mikro-orm/core';
    import { Converter } from 'graphql-model-builder';
    import type { Account } from './notes.js';
    export class Relations {
      @Converter static one(account: Ref<Account>): Promise<Account> { return account.loadOrFail(); }
      @Converter static many(accounts: Collection<Account>): Promise<Account[]> { return accounts.loadItems(); }
    }`,
};

for (const [kind, converters] of Object.entries(CONVERTERS)) {
  test(`through ${kind} converters for MikroORM, a rule allows the caller's rows and denies the others`, async () => {
    await reset(TABLES);
    const folder = await app(`mikro-${kind}`, {
      ...rules,
      ...mikro(AUTHOR + READERS),
      'model/relations.ts': converters,
    });
    await tsc(folder);
    const { diagnostics, answers } = await ask(folder, '{ notes { author { owner } readers { owner } } }');
    assert.equal(diagnostics, undefined);
    const [ada, nobody] = [{ owner: 'ada' }, { author: null, readers: [] }];
    assert.equal(answers, [{ notes: [{ author: ada, readers: [ada] }, nobody, nobody] }]);
  });
}

test.run();
