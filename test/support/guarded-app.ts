/** A small model with a field that an authorizer denies and a list that a restriction filters. */
export const GUARDED_MODEL = {
  'src/session.ts': `import { Context } from 'graphql-model-builder';

@Context
export class Session {
  constructor(readonly user: string) {}
}
`,
  'src/model/notes.ts': `import { AllowAll, Entity, GraphQLIgnore, Loader, Query, Restrict, ref } from 'graphql-model-builder';
import type { DataFetchingEnvironment, Ref } from 'graphql-model-builder';
import { Session } from '../session.js';

export class Open extends AllowAll {}

export const enum Colour { RED, BLUE }

export class OwnNotes {
  create(env: DataFetchingEnvironment) {
    return { allow: (note: Note) => note.owner === env.get(Session).user };
  }
}

@Entity
@Restrict(OwnNotes)
export default class Note {
  text: string;
  colour: Colour = Colour.BLUE;
  written = new Date(0);
  @GraphQLIgnore owner: string;

  constructor(owner: string) {
    this.owner = owner;
    this.text = \`by \${owner}\`;
  }

  @Loader static byOwner(owners: string[]): Note[] {
    return owners.map((owner) => new Note(owner));
  }

  @Query static notes(session: Session): Ref<Note>[] {
    return ['somebody else', session.user].map((owner) => ref(Note, owner));
  }
}
`,
  'src/model/admin/admin.ts': `import { type Authorizer, Query } from 'graphql-model-builder';

export class Admins implements Authorizer {
  allow() {
    return false;
  }
}

export class Secrets {
  @Query static secret(): string | undefined {
    return 'secret';
  }
}
`,
};

/** A program that builds from `source` and prints `ANSWER`. */
export const mainFor = (source, imports = '') => `import { graphql } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Session } from './session.js';
${imports}
SchemaBuilder.build(${source}).then(async (schema) => {
  const source = '{ secret notes { __typename text colour written } }';
  const { data, errors } = await graphql({ schema, source, contextValue: new Session('ada') });
  console.log(JSON.stringify([data, errors?.map((error) => error.extensions.code ?? error.message)]));
});
`;

export const ANSWER =
  '[{"secret":null,"notes":[{"__typename":"Note","text":"by ada","colour":"BLUE","written":"1970-01-01T00:00:00.000Z"}]},["FORBIDDEN"]]\n';

export const tsconfigWith = (options = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      target: 'es2022',
      module: 'nodenext',
      rootDir: 'src',
      outDir: 'dist',
      types: [],
      ...options,
    },
    include: ['src'],
  });
