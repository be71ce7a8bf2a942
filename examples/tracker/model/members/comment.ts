import { type DataFetchingEnvironment, type ID, Id, type Ref, Restrict, where } from 'graphql-model-builder';
import { Before, Crud, Relation, Table } from 'graphql-model-builder/database';
import { Membership } from '../membership.js';
import type { User } from '../user.js';
import { Ticket } from './ticket.js';

export class OnVisibleTickets {
  async create(env: DataFetchingEnvironment) {
    return where<Comment>({ ticket: await env.condition(Ticket) });
  }
}

export class OwnComments {
  create = (env: DataFetchingEnvironment) => where<Comment>({ authorId: env.get(Membership).userId });
}

@Table
@Restrict(OnVisibleTickets)
@Restrict(OwnComments, { on: 'write' })
@Crud<{ organisation: ID }>({ operations: ['create', 'delete'] })
export class Comment {
  @Id id!: number;
  body!: string;
  @Relation({ onDelete: 'cascade' }) ticket!: Ref<Ticket>;
  readonly authorId!: ID;
  author!: Ref<User>;

  @Before('create') sign(member: Membership) {
    Object.assign(this, { authorId: member.userId });
  }
}
