import type { GraphQLSchema } from 'graphql';
import { serve } from 'graphql-model-builder/server';
import { callerOf } from './callers.js';

// A subgraph does not outlive the process that started it, even one that was killed.
process.on('disconnect', () => process.exit());

/** Serves on a free port of loopback, and tells the process that started this one where. */
export async function serveSubgraph(schema: GraphQLSchema): Promise<void> {
  const { url } = await serve(schema, { port: 0, context: callerOf });
  process.send?.(url);
}
