import { GraphQLError } from 'graphql';
import { DataFetcherWrapper } from 'graphql-model-builder';
import { Membership, type Role } from '../membership.js';

/** Lets through members who have this role or a higher one. */
export const HasRole = DataFetcherWrapper<{ role: Role }>(({ role }, env, fetcher) => {
  if (env.get(Membership).isAtLeast(role)) return fetcher(env);
  throw new GraphQLError(`This needs the role ${role}.`, { extensions: { code: 'FORBIDDEN' } });
});
