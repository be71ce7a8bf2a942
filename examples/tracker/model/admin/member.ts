import { Entity, type ID, Mutation, Query } from 'graphql-model-builder';
import type { ApiContext } from '../api-context.js';
import type { Role } from '../membership.js';

@Entity
export class Member {
  userId!: ID;
  role!: Role;

  @Query static members(api: ApiContext, organisation: ID): Promise<Member[]> {
    return api.db.rows`select * from memberships where organisation_id = ${organisation} order by user_id`;
  }

  @Mutation static async removeMember(api: ApiContext, organisation: ID, user: ID): Promise<void> {
    await api.db.rows`delete from memberships where organisation_id = ${organisation} and user_id = ${user}`;
  }
}
