// Runs the manual's recipe for clients of subscriptions-transport-ws.
import { once } from 'node:events';
import { join } from 'node:path';
import { SchemaBuilder } from 'graphql-model-builder';
import { SubscriptionClient } from 'subscriptions-transport-ws';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import WebSocket from 'ws';
import { blocksOf, read } from '../support/docs.js';
import { checkout, project } from '../support/projects.js';

const root = project({
  'recipe.js': blocksOf(read('docs/serving.md'), 'js').find((code) => code.includes('serveOldClients')),
  'node_modules/subscriptions-transport-ws': { link: join(checkout, 'node_modules/subscriptions-transport-ws') },
  'model/notes.ts': `import { type Authorizer, Context, Entity, Query, Restrict, Subscription, where } from 'graphql-model-builder';
    @Context export class Session { constructor(readonly user: string) {} }
    export class Known implements Authorizer { allow(env) { return env.get(Session).user !== 'nobody'; } }
    @Entity @Restrict({ create: (env) => where({ owner: env.get(Session).user }) })
    export class Note {
      constructor(readonly owner: string) {}
      @Query static me(session: Session): string { return session.user; }
      @Subscription static async *notes(): AsyncIterable<Note> { yield new Note('ada'); yield new Note('ben'); }
    }`,
});

test('each old client gets what its own session may see', async () => {
  const schema = await SchemaBuilder.build(join(root, 'model'));
  const { Session } = await import(join(root, 'model/notes.ts'));
  const { serveOldClients } = await import(join(root, 'recipe.js'));
  const { server } = serveOldClients(schema, ({ user }) => new Session(user), 0);
  await once(server, 'listening');
  const ask = (user, query) => {
    const client = new SubscriptionClient(
      `ws://127.0.0.1:${server.address().port}`,
      { connectionParams: { user } },
      WebSocket,
    );
    const seen = [];
    const next = ({ data, errors }) => seen.push(errors?.[0].extensions.code ?? data);
    return new Promise((resolve, error) =>
      client.request({ query }).subscribe({ next, error, complete: () => resolve(seen) }),
    ).finally(() => client.close());
  };
  try {
    assert.equal(await ask('ada', '{ me }'), [{ me: 'ada' }]);
    for (const owner of ['ada', 'ben'])
      assert.equal(await ask(owner, 'subscription { notes { owner } }'), [{ notes: { owner } }]);
    assert.equal(await ask('nobody', 'subscription { notes { owner } }'), ['FORBIDDEN']);
  } finally {
    server.close();
  }
});

test.run();
