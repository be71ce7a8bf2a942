import { AllowAll, Anyone, DataFetcherWrapper, type ID, type Ref, Restrict } from 'graphql-model-builder';
import { Before, Crud, type Many, Relation, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

const Admin = DataFetcherWrapper((_, env, fetcher) => fetcher(env));

@Table
@Restrict(Anyone, { on: 'create' })
@Crud({ operations: ['read', 'create'] })
export class Post { // ! unguarded-nested-write a wrapper of deleteNote
  id!: ID;
  @Relation({ write: ['delete'] }) notes!: Many<Note>;
  @Relation({ write: ['disconnect'] }) flags!: Many<Flag>; // ! invalid-relation requires its Post

  @Before('create') stamp(name: string) {} // ! unsupported-signature nothing can supply
}

@Table
@Restrict(Anyone, { on: 'write' })
export class Note {
  id!: ID;
  post!: Ref<Post>;
}

@Table
export class Flag { // ! missing-write-rule createPost can update a Flag
  id!: ID;
  post!: Ref<Post>;
}

@Admin
@Crud({ of: Note, operations: ['delete'] })
export class Moderation {}
