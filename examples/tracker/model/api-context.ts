import { Context } from 'graphql-model-builder';
import type { Topic } from 'graphql-model-builder/pubsub';
import type { Database } from '../database.js';
import type { Ticket } from './members/ticket.js';
import type { User } from './user.js';

/** One request. A parameter of this type is injected, and is no argument. */
@Context
export class ApiContext {
  constructor(
    readonly db: Database,
    readonly changes: Topic<Ticket>,
    readonly user?: User,
  ) {}
}
