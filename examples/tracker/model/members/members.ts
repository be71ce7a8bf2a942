import { GraphQLError } from 'graphql';
import { DataFetcherWrapper, GraphQLIgnore, type ID, Id, type Ref, Restrict } from 'graphql-model-builder';
import { Before } from 'graphql-model-builder/database';
import { InOrganisation, Membership, type Role, WithRole } from '../membership.js';
import type { Organisation } from '../public/organisation.js';

export class Members extends WithRole {
  protected readonly least = 'reporter';
}

export const HasRole = DataFetcherWrapper<{ role: Role }>(({ role }, env, fetcher) => {
  if (env.get(Membership).isAtLeast(role)) return fetcher(env);
  throw new GraphQLError('Forbidden', { extensions: { code: 'FORBIDDEN' } });
});

/** A row that belongs to the organisation in which it was made. */
@Restrict(InOrganisation)
export abstract class OfOrganisation {
  @Id id!: number;
  @GraphQLIgnore organisation!: Ref<Organisation>;
  @GraphQLIgnore organisationId!: ID;

  @Before('create') place(member: Membership) {
    this.organisationId = member.organisationId;
  }
}
