// Serves the tracker. PORT chooses the port, DATABASE_URL a PostgreSQL server, and REDIS_URL shares events with other processes.
import { serve } from 'graphql-model-builder/server';
import { App } from './app.js';

const QUERY = `{
  tickets(organisation: "acme") {
    edges {
      node {
        title
        owner { name }
        comments { nodes { body } }
      }
    }
  }
}`;

const app = await App.start(process.env.DATABASE_URL || undefined, process.env.REDIS_URL);
const { url, close } = await serve(app.schema, {
  port: Number(process.env.PORT ?? 4000),
  graphiql: { defaultQuery: QUERY, headers: { authorization: 'Bearer ben-token' } },
  context({ headers, connectionParams }) {
    // A browser cannot set headers on a WebSocket, so there the token comes with the connection.
    const authorization = connectionParams?.authorization ?? headers.get('authorization');
    return app.contextFor(typeof authorization === 'string' ? authorization.replace(/^Bearer /, '') : undefined);
  },
});

// The embedded database must be closed, and only after the requests in flight.
for (const signal of ['SIGTERM', 'SIGINT'])
  process.once(signal, async () => {
    await close();
    await app.stop();
    process.exit(0);
  });

console.log(`The tracker is at ${url}, with GraphiQL for a browser.

Send a token as "authorization: Bearer <token>":
  ada-token  an admin of acme
  ben-token  a reporter at acme, and a maintainer at globex
  cy-token   an admin of globex

Ada and Ben get different answers to this, and Cy is refused:
${QUERY}`);
