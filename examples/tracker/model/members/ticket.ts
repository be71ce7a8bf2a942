import { Entity, GraphQLIgnore, Id, Restrict } from 'graphql-model-builder';
import type { ApiContext } from '../api-context.js';
import type { User } from '../user.js';
import { VisibleTickets } from './visible-tickets.js';

export enum Status {
  OPEN = 'open',
  CLOSED = 'closed',
}

@Entity
@Restrict(VisibleTickets)
export class Ticket {
  @Id id!: number;
  title!: string;
  status!: Status;
  /** Only its owner and the organisation's admins see a private ticket. */
  isPrivate!: boolean;
  createdAt!: Date;
  @GraphQLIgnore organisationId!: string;
  @GraphQLIgnore ownerId!: string;

  async getOwner(api: ApiContext): Promise<User> {
    const [owner] = await api.db.rows<User>`select id, name from users where id = ${this.ownerId}`;
    return owner;
  }
}
