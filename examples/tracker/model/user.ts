import { Entity, type ID, Loader, type Optional, Query } from 'graphql-model-builder';
import type { ApiContext } from './api-context.js';

@Entity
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
