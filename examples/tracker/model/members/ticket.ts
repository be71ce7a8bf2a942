import { Entity, GraphQLIgnore, Id, type Ref, Restrict, ref } from 'graphql-model-builder';
import { User } from '../user.js';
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

  get owner(): Ref<User> {
    return ref(User, this.ownerId);
  }
}
