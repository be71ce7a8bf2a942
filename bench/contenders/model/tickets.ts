import {
  type Authorizer,
  type DataFetchingEnvironment,
  Entity,
  GraphQLIgnore,
  type ID,
  type Optional,
  Query,
  Restrict,
} from 'graphql-model-builder';
import { tickets } from '../data.js';

type Env = DataFetchingEnvironment<{ user?: { tenant: string } }>;

export class SignedIn implements Authorizer {
  allow({ context }: Env): boolean {
    return context.user !== undefined;
  }
}

export class OwnTenant {
  create({ context }: Env) {
    const tenant = context.user?.tenant;
    return { allow: (row: { tenant: string }) => row.tenant === tenant };
  }
}

@Entity
@Restrict(OwnTenant)
export class Project {
  id!: ID;
  name!: string;
  @GraphQLIgnore tenant!: string;
}

@Entity
@Restrict(OwnTenant)
export class Ticket {
  id!: ID;
  title!: string;
  isOpen!: boolean;
  project?: Project;
  @GraphQLIgnore tenant!: string;

  @Query static tickets(): Ticket[] {
    return tickets;
  }

  @Query static ticket(id: ID): Optional<Ticket> {
    return tickets[Number(id)];
  }
}
