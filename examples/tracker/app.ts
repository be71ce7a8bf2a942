import { Topic } from 'graphql-model-builder/pubsub';
import { RedisPubSub } from 'graphql-redis-subscriptions';
import { Redis } from 'ioredis';
import { Database } from './database.js';
import { ApiContext } from './model/api-context.js';
import { Ticket } from './model/members/ticket.js';
import type { User } from './model/user.js';

/** What all requests share, and the way from a token to one request's context. */
export class App {
  private readonly changes: Topic<Ticket>;

  private constructor(
    readonly db: Database,
    private readonly redis?: RedisPubSub,
  ) {
    this.changes = new Topic('ticket-changes', { engine: redis, classes: { Ticket } });
  }

  /** With the URL of a Redis server, events reach the subscribers of other processes too. */
  static async start(redisUrl?: string): Promise<App> {
    return new App(await Database.open(), redisUrl ? connect(redisUrl) : undefined);
  }

  async contextFor(token: string | undefined): Promise<ApiContext> {
    const [user] = token ? await this.db.rows<User>`select id, name from users where token = ${token}` : [];
    return new ApiContext(this.db, this.changes, user);
  }

  async stop(): Promise<void> {
    this.redis?.getPublisher().disconnect();
    this.redis?.getSubscriber().disconnect();
    await this.db.close();
  }
}

function connect(url: string): RedisPubSub {
  // A publish fails soon and is never sent twice, while the subscriber waits out any outage.
  const publisher = new Redis(url, { maxRetriesPerRequest: 0, autoResendUnfulfilledCommands: false });
  const subscriber = new Redis(url, { maxRetriesPerRequest: null });
  for (const client of [publisher, subscriber]) client.on('error', (error) => console.error(`Redis: ${error.message}`));
  return new RedisPubSub({ publisher, subscriber });
}
