import { AllowAll, Anyone, DataFetcherWrapper, GraphQLIgnore, type ID, type Int, type Ref, Restrict } from 'graphql-model-builder';
import { Before, Column, Crud, type Many, Relation, Table, View } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

export const Staff = DataFetcherWrapper((_options, env, fetcher) => fetcher(env));

@Table({ search: ['size', 'secret', 'masked', 'wrapped'] })
@Crud({ operations: ['read'] })
export class Searched {
  id!: ID;
  size!: Int; // ! invalid-table no column of text
  @GraphQLIgnore secret!: string; // ! invalid-table may not filter by
  @Restrict(Anyone) masked!: string; // ! invalid-table has a @Restrict
  @Staff wrapped!: string; // ! invalid-table may not filter by
}

@Table
export class Parent {
  id!: ID;
  @Staff @Relation({ aggregate: true }) children!: Many<Child>; // ! invalid-relation has a wrapper
}

@Table
export class Child {
  id!: ID;
  @Relation({ aggregate: true }) parent!: Ref<Parent>; // ! invalid-relation only a Many
  log?: Ref<Log>; // ! invalid-relation has no key
  @Column({ computed: '1', default: '2' }) both!: Int; // ! invalid-table is computed
}

@Table({ key: [] })
@Crud({ operations: ['read', 'create'] })
export class Log { // ! invalid-table read-only
  text!: string;
}

@View
export class Hooked { // ! invalid-table has a hook
  id!: ID;
  @Before('update') touch() {}
}

@View
export class Computed { // ! invalid-table has a computed column
  id!: ID;
  @Column({ computed: '1' }) one!: Int;
}
