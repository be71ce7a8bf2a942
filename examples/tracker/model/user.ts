import { Anyone, Entity, type ID, Loader, type Optional, Query, Restrict } from 'graphql-model-builder';
import type { ApiContext } from './api-context.js';

@Entity
@Restrict(Anyone) // A name is no secret to anybody who is signed in.
export class User {
  id!: ID;
  name!: string;

  @Loader static async byId(ids: ID[], api: ApiContext): Promise<Map<ID, User>> {
    const users = await api.db.rows<User>`select id, name from users where id = any(${ids})`;
    return new Map(users.map((user) => [user.id, user]));
  }

  /** The user who is calling. */
  @Query static me(api: ApiContext): Optional<User> {
    return api.user;
  }
}
