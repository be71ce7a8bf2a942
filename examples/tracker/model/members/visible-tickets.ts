import type { DataFetchingEnvironment, RestrictType, RestrictTypeFactory } from 'graphql-model-builder';
import { Membership, Role } from '../membership.js';
import type { Ticket } from './ticket.js';

/** A member sees their own organisation's tickets. A private one is for its owner and the admins. */
export class VisibleTickets implements RestrictTypeFactory<Ticket> {
  create(env: DataFetchingEnvironment): RestrictType<Ticket> {
    const member = env.get(Membership);
    const isAdmin = member.isAtLeast(Role.ADMIN);
    return {
      allow: (ticket) =>
        ticket.organisationId === member.organisationId &&
        (!ticket.isPrivate || isAdmin || ticket.ownerId === member.userId),
    };
  }
}
