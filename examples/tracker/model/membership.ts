import type { ConditionRestriction } from 'graphql-model-builder';
import {
  Anyone,
  type Authorizer,
  Context,
  type DataFetchingEnvironment,
  type ID,
  type Ref,
  Restrict,
  where,
} from 'graphql-model-builder';
import { Database, Table } from 'graphql-model-builder/database';
import type { Organisation } from './public/organisation.js';
import { Caller } from './signed-in.js';
import type { User } from './user.js';

const ROLES = ['reporter', 'maintainer', 'admin'] as const;

export type Role = (typeof ROLES)[number];

/** The rows of the organisation that the field names. */
export class InOrganisation {
  create(env: DataFetchingEnvironment): ConditionRestriction<{ organisationId: ID }> {
    return where({ organisationId: env.get(Membership).organisationId });
  }
}

/** A user's place in an organisation. The caller's own is injected, once an authorizer has admitted them. */
@Context
@Table({ key: ['organisationId', 'userId'] })
@Restrict(InOrganisation)
@Restrict(Anyone, { on: 'write' }) // Only the admin folder has fields that write it.
export class Membership {
  organisationId!: ID;
  organisation!: Ref<Organisation>;
  userId!: ID;
  user!: Ref<User>;
  role!: Role;

  isAtLeast(role: Role): boolean {
    return ROLES.indexOf(this.role) >= ROLES.indexOf(role);
  }
}

/** Admits those who have a role in the organisation that the field names. */
export abstract class WithRole implements Authorizer {
  protected abstract readonly least: Role;

  async allow(env: DataFetchingEnvironment) {
    const key = { organisationId: env.args.organisation, userId: env.get(Caller).userId };
    const membership = await env.get(Database).unrestricted(Membership).get(key);
    if (membership) env.provide(membership);
    return membership?.isAtLeast(this.least) === true;
  }
}
