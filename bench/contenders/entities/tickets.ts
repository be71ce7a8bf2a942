import {
  type Authorizer,
  type DataFetchingEnvironment,
  Entity,
  type ID,
  Loader,
  Restrict,
} from 'graphql-model-builder';
import { Key } from 'graphql-model-builder/federation';
import { loadTickets } from '../subgraph-data.js';

type Env = DataFetchingEnvironment<{ user: { tenant: string; name: string } }>;

export class OfTenant implements Authorizer {
  allow({ context, args }: Env): boolean {
    return context.user.tenant === args.tenant;
  }
}

export class OwnOrPublic {
  create({ context }: Env) {
    const { name } = context.user;
    return { allow: (row: Ticket) => !row.isPrivate || row.owner === name };
  }
}

@Entity
@Key('id', { within: 'tenant' })
@Restrict(OwnOrPublic)
export class Ticket {
  id!: ID;
  tenant!: ID;
  title!: string;
  owner!: string;
  isPrivate!: boolean;

  @Loader static byId(ids: ID[]): Ticket[] {
    return loadTickets(ids);
  }
}
