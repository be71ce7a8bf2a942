import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { hasModuleExtension } from '../../load/paths.js';
import { withDatabase } from '../databases.js';
import type { Run } from '../options.js';
import type { Scaffold } from '../scaffold/scaffold.js';
import { Fault, WrongCall } from '../status.js';
import { print } from '../terminal.js';

const FILES = {
  'open.ts': `import { AllowAll } from 'graphql-model-builder';

/** Lets anybody call this folder. To ask for more, implement Authorizer instead, here or in a folder below. */
export class Open extends AllowAll {}
`,
  'note.ts': `import { Entity, GraphQLIgnore, type ID, Mutation, Query, Restrict } from 'graphql-model-builder';
import type { RestrictType, RestrictTypeFactory } from 'graphql-model-builder';

/** Decides which notes a caller sees, wherever a note turns up. \`create\` is also given the caller's environment. */
export class PublishedNotes implements RestrictTypeFactory<Note> {
  create(): RestrictType<Note> {
    return { allow: (note) => note.isDraft === false };
  }
}

@Entity
@Restrict(PublishedNotes)
export class Note {
  id!: ID;
  text!: string;
  @GraphQLIgnore isDraft!: boolean;

  /** The notes that are published. */
  @Query static notes(): Note[] {
    return notes;
  }

  @Mutation static addNote(text: string): Note {
    const note = { id: String(notes.length + 1), text, isDraft: false };
    notes.push(note);
    return note;
  }
}

const notes: Note[] = [
  { id: '1', text: 'Hello', isDraft: false },
  { id: '2', text: 'Nobody sees this draft', isDraft: true },
];
`,
};

export const init: Run = async ([directory = 'model'], { database: url, schema }) => {
  if (schema && url === undefined) throw new WrongCall('--schema needs --database.');
  const { files, notes, example } =
    url === undefined ? { files: FILES, notes: [], example: '{ notes { id text } }' } : await modelOf(url, schema);
  try {
    // An open authorizer must not land beside, or above, code that is already there.
    const present = existsSync(directory) ? readdirSync(directory, { recursive: true, encoding: 'utf8' }) : [];
    const module = present.find(hasModuleExtension);
    if (module) throw new Fault(`${directory} already holds ${module}, so nothing was written. Name a new folder.`);
    mkdirSync(directory, { recursive: true });
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(join(directory, name), text, { flag: 'wx' });
      print(`Wrote ${join(directory, name)}.`);
    }
  } catch (error) {
    throw error instanceof Fault ? error : new Fault(`${directory} cannot be written (${reasonOf(error)}).`);
  }
  for (const note of notes) print(note);
  const operand = /^[\w./-]+$/.test(directory) ? directory : JSON.stringify(directory);
  print(
    `\nTry it:\n  npx graphql-model-builder query ${operand} "${example}" --strict-all${url === undefined ? '' : ' --database <url>'}`,
  );
  return 0;
};

async function modelOf(url: string, schemas: readonly string[] | undefined): Promise<Scaffold> {
  const [{ readCatalog }, { scaffold }] = await Promise.all([
    import('../../database/schema/catalog.js'),
    import('../scaffold/scaffold.js'),
  ]);
  const catalog = await withDatabase(url, readCatalog);
  const empty = schemas?.find((name) => !catalog.some(({ schema }) => schema === name));
  if (empty !== undefined) throw new Fault(`The database has no table in the schema ${JSON.stringify(empty)}.`);
  return scaffold(catalog.filter(({ schema }) => schemas?.includes(schema) ?? true));
}
