import { AllowAll, Anyone, DataFetcherWrapper, GraphQLIgnore, type ID, type Int, type Ref, Restrict, Validate } from 'graphql-model-builder';
import { Column, Crud, type Many, Relation, Table } from 'graphql-model-builder/database';
import { z } from 'zod';

export class Open extends AllowAll {}

const Staff = DataFetcherWrapper((_, env, fetcher) => fetcher(env));

@Table({ unique: [['site', 'id'], ['site', 'badge']] })
export class User {
  id!: ID;
  @GraphQLIgnore site!: string;
  badge!: string;
  @Staff @Column({ unique: true }) email!: string;
  @Relation({ write: ['connect'] }) notes!: Many<Note>; // ! invalid-relation the @Validate on the key in Note
}

@Table
@Restrict(Anyone, { on: 'write' })
@Crud
export class Note {
  id!: ID;
  @Validate(z.string().min(2)) userId?: ID;
  user?: Ref<User>;
}

@Table({ key: ['poll', 'voterId'] })
export class Vote {
  @Staff poll!: string; // ! invalid-table is part of the key
  @Staff voter!: Ref<User>; // ! invalid-table is part of the key
}

@Table({ key: ['site', 'code'] })
export class Shift {
  site!: string;
  @Staff @Column({ filter: true }) code!: string;
  @Staff leadId?: ID;
  @Staff @Relation({ by: ['site', 'leadId'], references: ['site', 'id'] }) lead?: Ref<User>;
}

@Table
export class Invite {
  id!: ID;
  @Relation({ references: 'email' }) to!: Ref<User>; // ! invalid-relation refers to User.email
  @Relation({ references: 'email' }) readonly by!: Ref<User>;
  @GraphQLIgnore site!: string;
  badge!: string;
  @Relation({ by: ['site', 'badge'], references: ['site', 'badge'] }) host!: Ref<User>;
}

@Table
@Restrict(Anyone, { on: 'write' })
@Crud
export class Draft { // ! invalid-table Draft.revision is a version that clients may not see
  id!: ID;
  text!: string;
  @Staff @Column({ version: true }) revision!: Int;
}
