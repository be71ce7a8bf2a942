import { type Authorizer, type DataFetchingEnvironment, type ID, Mutation, Query } from 'graphql-model-builder';
import type { Database } from 'graphql-model-builder/database';
import { Invitation, Member, Organisation } from './books/organisation.js';
import { Caller, refusal } from './caller.js';

export class SignedIn implements Authorizer {
  allow = (env: DataFetchingEnvironment) => env.get(Caller).email !== undefined;
}

/** The ways into an organisation. The caller is no member of it yet, so no rule can speak for them. */
export class Account {
  @Query static async myOrganisations({ email }: Caller, database: Database): Promise<ID[]> {
    const members = await database.unrestricted(Member).find({ where: { email } });
    return members.map(({ organisationId }) => organisationId);
  }

  @Mutation static async foundOrganisation(name: string, { email }: Caller, database: Database): Promise<ID> {
    const { id } = await database.unrestricted(Organisation).create({ name });
    await database.unrestricted(Member, { hooks: false }).create({ organisationId: id, email, role: 'ADMIN' });
    return id;
  }

  @Mutation static async acceptInvitation(id: ID, { email }: Caller, database: Database): Promise<ID> {
    const [invitation] = await database.unrestricted(Invitation, { hooks: false }).deleteMany({ id, email });
    if (!invitation) throw refusal('NOT_FOUND', 'There is no such invitation for you.');
    const { organisationId, role } = invitation;
    await database.unrestricted(Member, { hooks: false }).create({ organisationId, email, role });
    return organisationId;
  }
}
