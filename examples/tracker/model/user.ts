import { Entity, type ID, type Optional, Query } from 'graphql-model-builder';
import type { ApiContext } from './api-context.js';

@Entity
export class User {
  id!: ID;
  name!: string;

  /** The user who is calling. */
  @Query static me(api: ApiContext): Optional<User> {
    return api.user;
  }
}
