import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createGatewayRuntime } from '@graphql-hive/gateway-runtime';
import * as http from '@graphql-mesh/transport-http';
import { composeServices } from '@theguild/federation-composition';
import { parse } from 'graphql';

export interface Subgraph {
  readonly name: string;
  readonly url: string;
}

export interface Gateway {
  readonly url: string;
  close(): Promise<void>;
}

async function compose(subgraphs: readonly Subgraph[]): Promise<string> {
  const services = subgraphs.map(async ({ name, url }) => {
    const { data } = await (await fetch(`${url}?query={_service{sdl}}`)).json();
    return { name, url, typeDefs: parse(data._service.sdl) };
  });
  const result = composeServices(await Promise.all(services));
  if (result.errors) throw new AggregateError(result.errors, 'The subgraphs do not compose.');
  return result.supergraphSdl;
}

/** Composes running subgraphs, and serves them as one graph on loopback. */
export async function serveGateway(subgraphs: readonly Subgraph[], port: number): Promise<Gateway> {
  // With no `reporting` and no registry, the gateway talks to the subgraphs alone.
  const gateway = createGatewayRuntime({
    supergraph: await compose(subgraphs),
    transports: { http },
    propagateHeaders: {
      fromClientToSubgraphs: ({ request }) => ({ authorization: request.headers.get('authorization') ?? undefined }),
    },
    // These two pages load their files from other hosts.
    graphiql: false,
    landingPage: false,
    cors: false,
    logging: 'warn',
  });
  const server = createServer(gateway).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    async close() {
      server.close().closeAllConnections();
      await gateway.dispose();
    },
  };
}
