import { Context, type DataFetchingEnvironment } from 'graphql-model-builder';
import { ApiContext } from './api-context.js';

export enum Role {
  REPORTER = 'reporter',
  MAINTAINER = 'maintainer',
  ADMIN = 'admin',
}

const RANKS = [Role.REPORTER, Role.MAINTAINER, Role.ADMIN];

/** The caller's place in the organisation that a root field names. An authorizer provides it. */
@Context
export class Membership {
  constructor(
    readonly organisationId: string,
    readonly userId: string,
    readonly role: Role,
  ) {}

  isAtLeast(role: Role): boolean {
    return RANKS.indexOf(this.role) >= RANKS.indexOf(role);
  }
}

/** Looks up the caller in the field's `organisation` argument. A field without that argument finds nobody. */
export async function findMembership(env: DataFetchingEnvironment): Promise<Membership | undefined> {
  const { db, user } = env.get(ApiContext);
  const { organisation } = env.args;
  if (!user || typeof organisation !== 'string') return undefined;
  const [row] = await db.rows<{ role: Role }>`
    select role from memberships where organisation_id = ${organisation} and user_id = ${user.id}`;
  return row && new Membership(organisation, user.id, row.role);
}
