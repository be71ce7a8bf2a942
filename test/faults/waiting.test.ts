import { Database } from 'graphql-model-builder/database';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { App } from '../../examples/tracker/app.js';
import { seed } from '../../examples/tracker/seed.js';
import { startPostgres } from '../support/postgres.js';

const postgres = await startPostgres();

test.after(() => postgres.stop());

test('a transaction that waits for its own connection fails with the cause, and the pool loses nothing', async () => {
  const waitOn = async (url) => {
    const database = await Database.open(url, { poolSize: 1 });
    try {
      await database.sql`create table note (text text)`;
      const waiting = database.transaction(async (inside) => {
        await inside.sql`insert into note values ('inside')`;
        await database.sql`insert into note values ('outside')`;
      });
      assert.match(
        await waiting.then(String, ({ message }) => message),
        /^No connection came free within 10 seconds\..* an imported Database.*take the Database as a parameter\.$/,
      );
      assert.equal(await database.sql`select text from note`, []);
    } finally {
      await database.close();
    }
  };
  const waitForRead = async () => {
    const database = await Database.open(postgres.url);
    const waiting = database.transaction((outer) => {
      const read = Promise.resolve().then(() => outer.sql`select 1`);
      return outer.transaction(() => read);
    });
    const message = await waiting.then(String, (error) => error.message).finally(() => database.close());
    assert.match(message, /^The transaction was busy for 10 seconds\..*await that read first\.$/);
  };
  await Promise.all([waitOn('memory:'), waitOn(postgres.url), waitForRead()]);
});

test("the example's seed waits for one that is under way", async () => {
  const app = await App.start(postgres.url);
  try {
    await app.database.sql`truncate organisation, "user" restart identity cascade`;
    await Promise.all([1, 2, 3].map(() => app.database.transaction(seed)));
    assert.equal(await app.database.sql`select count(*)::int from ticket`, [{ count: 5 }]);
  } finally {
    await app.stop();
  }
});

test.run();
