import { Anyone, GraphQLIgnore, type ID, type Optional, Query, Restrict } from 'graphql-model-builder';
import { Column, type Repository, Table } from 'graphql-model-builder/database';
import type { Caller } from './signed-in.js';

@Table
@Restrict(Anyone) // A name is no secret to anybody who is signed in.
export class User {
  @Column({ generated: false }) id!: ID;
  name!: string;
  @Column({ unique: true }) @GraphQLIgnore token!: string;

  /** The user who is calling. */
  @Query static me(users: Repository<User>, caller: Caller): Promise<Optional<User>> {
    return users.get(caller.userId ?? '');
  }
}
