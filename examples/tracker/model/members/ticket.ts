import {
  type DataFetchingEnvironment,
  type ID,
  Mutation,
  type Ref,
  Restrict,
  Validate,
  where,
} from 'graphql-model-builder';
import { Before, Crud, type Many, Relation, type Repository, Table } from 'graphql-model-builder/database';
import { z } from 'zod';
import { Membership } from '../membership.js';
import type { User } from '../user.js';
import type { Comment } from './comment.js';
import type { Label } from './label.js';
import { HasRole, OfOrganisation } from './members.js';

export enum Status {
  OPEN = 'open',
  CLOSED = 'closed',
}

/** A private ticket is for its owner and the admins. */
export class VisibleTickets {
  create(env: DataFetchingEnvironment) {
    const member = env.get(Membership);
    return where<Ticket>(member.isAtLeast('admin') || { OR: [{ isPrivate: false }, { ownerId: member.userId }] });
  }
}

/** Reporters change their own tickets, and maintainers any that they can see. */
export class ChangeableTickets {
  create(env: DataFetchingEnvironment) {
    const member = env.get(Membership);
    return where<Ticket>(member.isAtLeast('maintainer') || { ownerId: member.userId });
  }
}

@Table
@Restrict(VisibleTickets)
@Restrict(ChangeableTickets, { on: 'write' })
@Crud<{ organisation: ID }>({ operations: ['read', 'create', 'update', 'watch'] })
export class Ticket extends OfOrganisation {
  @Validate(z.string().trim().min(1).max(200)) title!: string;
  isPrivate = false;
  readonly status: Status = Status.OPEN;
  readonly ownerId!: ID;
  owner!: Ref<User>;
  @Relation({ write: ['create'] }) comments!: Many<Comment>;
  @Relation({ write: ['connect', 'disconnect'] }) labels!: Many<Label>;

  @Before('create') sign(member: Membership) {
    Object.assign(this, { ownerId: member.userId });
  }

  @Mutation
  @HasRole({ role: 'maintainer' })
  // biome-ignore lint/correctness/noUnusedFunctionParameters: the authorizer reads `organisation`
  static closeTicket(tickets: Repository<Ticket>, organisation: ID, id: ID): Promise<Ticket> {
    return tickets.update(id, { status: Status.CLOSED });
  }
}
