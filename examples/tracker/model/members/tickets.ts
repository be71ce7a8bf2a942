import {
  Arg,
  Entity,
  type ID,
  Id,
  Mutation,
  type Optional,
  Query,
  SchemaOption,
  Subscription,
} from 'graphql-model-builder';
import { filter, type Observable } from 'rxjs';
import type { ApiContext } from '../api-context.js';
import { type Membership, Role } from '../membership.js';
import { HasRole } from './has-role.js';
import { Status, type Ticket } from './ticket.js';

@Entity(SchemaOption.INPUT)
export class NewTicket {
  title!: string;
  isPrivate = false;
}

/** No method here checks a permission: the folder's authorizer and the restriction on `Ticket` do. */
export class Tickets {
  /** The organisation's tickets, oldest first. */
  @Query static tickets(api: ApiContext, organisation: ID, status: Status = Status.OPEN): Promise<Ticket[]> {
    return api.db
      .rows`select * from tickets where organisation_id = ${organisation} and status = ${status} order by id`;
  }

  @Query
  @Arg('id', Id)
  static async ticket(api: ApiContext, organisation: ID, id: number): Promise<Optional<Ticket>> {
    const [ticket] = await api.db
      .rows<Ticket>`select * from tickets where organisation_id = ${organisation} and id = ${id}::bigint`;
    return ticket;
  }

  @Mutation static async openTicket(
    api: ApiContext,
    member: Membership,
    organisation: ID,
    ticket: NewTicket,
  ): Promise<Ticket> {
    const [opened] = await api.db.rows<Ticket>`
      insert into tickets (organisation_id, owner_id, title, is_private)
      values (${organisation}, ${member.userId}, ${ticket.title}, ${ticket.isPrivate}) returning *`;
    api.changes.next(opened);
    return opened;
  }

  /** A maintainer may close any ticket of the organisation, and gets it back only if they may see it. */
  @Mutation
  @HasRole({ role: Role.MAINTAINER })
  @Arg('id', Id)
  static async closeTicket(api: ApiContext, organisation: ID, id: number): Promise<Optional<Ticket>> {
    const [closed] = await api.db.rows<Ticket>`
      update tickets set status = 'closed' where organisation_id = ${organisation} and id = ${id}::bigint returning *`;
    if (closed) api.changes.next(closed);
    return closed;
  }

  /** Each ticket that is opened or closed. It ends when the subscriber leaves the organisation. */
  @Subscription({ reauthorize: true })
  static ticketChanged(api: ApiContext, organisation: ID): Observable<Ticket> {
    return api.changes.pipe(filter((ticket) => ticket.organisationId === organisation));
  }
}
