import {
  Context,
  type DataFetchingEnvironment,
  GraphQLIgnore,
  type ID,
  type Ref,
  Restrict,
  where,
} from 'graphql-model-builder';
import { Before } from 'graphql-model-builder/database';
import type { Organisation } from './organisation.js';

export type Role = 'ADMIN' | 'ACCOUNTANT' | 'SALES';

/** Who is acting, and where. The authorizer provides it for a request, and the nightly job for itself. */
@Context
export class Seat {
  constructor(
    readonly organisationId: ID,
    readonly email: string,
    readonly role: Role,
  ) {}
}

/** The one tenant test. */
export class InOrganisation {
  create = (env: DataFetchingEnvironment) => where<Owned>({ organisationId: env.get(Seat).organisationId });
}

export class Admins {
  create = (env: DataFetchingEnvironment) => where(env.get(Seat).role === 'ADMIN');
}

export class Accountants {
  create = (env: DataFetchingEnvironment) => where(env.get(Seat).role !== 'SALES');
}

@Restrict(InOrganisation)
export abstract class Owned {
  id!: ID;
  @GraphQLIgnore organisationId!: ID;
  @GraphQLIgnore organisation!: Ref<Organisation>;

  @Before('create') stamp({ organisationId }: Seat) {
    this.organisationId = organisationId;
  }
}
