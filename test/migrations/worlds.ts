// A database of its own for a test, with a project beside it.
import { join } from 'node:path';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { newDatabase, rowsOf } from '../support/migrating.js';
import { cli, project, write } from '../support/projects.js';

const PRELUDE = `import { AllowAll, Anyone, type Decimal, type ID, type Int, Query, type Ref, Restrict } from 'graphql-model-builder';
import { Column, Crud, type Many, Relation, Table, View } from 'graphql-model-builder/database';
export class Open extends AllowAll { @Query static ready(): boolean { return true; } }
`;

const TSCONFIG = {
  compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', noEmit: true, skipLibCheck: true, types: [] },
};

export const CRUD = "@Restrict(Anyone) @Restrict(Anyone, { on: 'write' }) @Crud";

/** Runs `work` on a new database in which `setUp` has run. */
export const onDatabase = (setUp, work) => async () => {
  const [url, root] = [await newDatabase(), project({ 'tsconfig.json': JSON.stringify(TSCONFIG) })];
  await rowsOf(url, setUp);
  const opened = [];
  let count = 0;
  const world = {
    url,
    root,
    sql: (text) => rowsOf(url, text),
    cli: (...words) => cli(root, ...words, '--database', url),
    /** Writes classes to a new folder, and gives its name. */
    model(source) {
      write(root, { [`model-${++count}/tables.ts`]: PRELUDE + source });
      return `model-${count}`;
    },
    /** Each build has connections of its own, like a new release of an application. */
    async build(folder, address = url) {
      const database = await Database.open(address);
      opened.push(database);
      return { database, schema: await SchemaBuilder.build(join(root, folder), { database }) };
    },
    sync: async (source) => (await world.build(world.model(source))).database.sync(),
  };
  try {
    await work(world);
  } finally {
    await Promise.all(opened.map((database) => database.close()));
  }
};
