import type { GraphQLSchema } from 'graphql';
import { SchemaBuilder } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { RedisPubSub } from 'graphql-redis-subscriptions';
import { Redis } from 'ioredis';
import { Caller } from './model/signed-in.js';
import { User } from './model/user.js';
import { seed } from './seed.js';

/** What all requests share, and the way from a token to one request's context. */
export class App {
  private constructor(
    readonly schema: GraphQLSchema,
    readonly database: Database,
    private readonly redis?: RedisPubSub,
  ) {}

  /** With the URL of a Redis server, changes reach the subscribers of other processes too. */
  static async start(databaseUrl = 'memory:', redisUrl?: string): Promise<App> {
    const redis = redisUrl ? connect(redisUrl) : undefined;
    const database = await Database.open(databaseUrl, { engine: redis });
    const schema = await SchemaBuilder.build(new URL('model', import.meta.url), { database, strict: true });
    await database.sync();
    await database.transaction(seed);
    return new App(schema, database, redis);
  }

  async contextFor(token: string | undefined): Promise<Caller> {
    const [user] = token ? await this.database.unrestricted(User).find({ where: { token } }) : [];
    return new Caller(user?.id);
  }

  async stop(): Promise<void> {
    this.redis?.getPublisher().disconnect();
    this.redis?.getSubscriber().disconnect();
    await this.database.close();
  }
}

function connect(url: string): RedisPubSub {
  // A publish fails soon and is never sent twice, while the subscriber waits out any outage.
  const publisher = new Redis(url, { maxRetriesPerRequest: 0, autoResendUnfulfilledCommands: false });
  const subscriber = new Redis(url, { maxRetriesPerRequest: null });
  for (const client of [publisher, subscriber]) client.on('error', (error) => console.error(`Redis: ${error.message}`));
  return new RedisPubSub({ publisher, subscriber });
}
