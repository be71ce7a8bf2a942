import {
  Arg,
  type Connection,
  Entity,
  type ID,
  Id,
  Mutation,
  type Optional,
  type PageArgs,
  Query,
  SchemaOption,
  Subscription,
  Validate,
} from 'graphql-model-builder';
import { filter, type Observable } from 'rxjs';
import { z } from 'zod';
import type { ApiContext } from '../api-context.js';
import { type Membership, Role } from '../membership.js';
import { HasRole } from './has-role.js';
import { keysetPage } from './keyset.js';
import { Status, type Ticket } from './ticket.js';

@Entity(SchemaOption.INPUT)
export class NewTicket {
  @Validate(z.string().trim().min(1).max(200)) title!: string;
  isPrivate = false;
}

/** No method here checks a permission: the folder's authorizer and the restriction on `Ticket` do. */
export class Tickets {
  /** The organisation's tickets, oldest first. A page is short of the private ones that the caller may not see. */
  @Query static tickets(
    api: ApiContext,
    organisation: ID,
    page: PageArgs,
    status: Status = Status.OPEN,
  ): Promise<Connection<Ticket>> {
    return keysetPage(page, ({ above, below, backwards, limit }) =>
      backwards
        ? api.db.rows<Ticket>`select * from tickets where organisation_id = ${organisation} and status = ${status}
            and id > ${above} and id < ${below} order by id desc limit ${limit}`
        : api.db.rows<Ticket>`select * from tickets where organisation_id = ${organisation} and status = ${status}
            and id > ${above} and id < ${below} order by id limit ${limit}`,
    );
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
    await api.changes.publish(opened);
    return opened;
  }

  /** A maintainer may close any ticket of the organisation, and gets it back only if they may see it. */
  @Mutation
  @HasRole({ role: Role.MAINTAINER })
  @Arg('id', Id)
  static async closeTicket(api: ApiContext, organisation: ID, id: number): Promise<Optional<Ticket>> {
    const [closed] = await api.db.rows<Ticket>`
      update tickets set status = 'closed' where organisation_id = ${organisation} and id = ${id}::bigint returning *`;
    if (closed) await api.changes.publish(closed);
    return closed;
  }

  /** Each ticket that is opened or closed. It ends when the subscriber leaves the organisation. */
  @Subscription({ reauthorize: true })
  static ticketChanged(api: ApiContext, organisation: ID): Observable<Ticket> {
    return api.changes.events.pipe(filter((ticket) => ticket.organisationId === organisation));
  }
}
