import { Anyone, Entity, Field, GraphQLIgnore, Id, type Ref, Restrict, ref } from 'graphql-model-builder';
import type { ApiContext } from '../api-context.js';
import { User } from '../user.js';
import type { Ticket } from './ticket.js';

@Entity
@Restrict(Anyone) // Reached only through a ticket, whose rule decides.
export class Comment {
  @Id id!: number;
  body!: string;
  @GraphQLIgnore ticketId!: number;
  @GraphQLIgnore authorId!: string;

  get author(): Ref<User> {
    return ref(User, this.authorId);
  }

  /** Oldest first. */
  @Field({ batch: true }) static async comments(tickets: Ticket[], api: ApiContext): Promise<Comment[][]> {
    const byTicket = new Map(tickets.map(({ id }): [number, Comment[]] => [id, []]));
    const comments = await api.db
      .rows<Comment>`select * from comments where ticket_id = any(${[...byTicket.keys()]}) order by id`;
    for (const comment of comments) byTicket.get(comment.ticketId)?.push(comment);
    return tickets.map(({ id }) => byTicket.get(id) ?? []);
  }
}
