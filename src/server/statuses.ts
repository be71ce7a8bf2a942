import { GraphQLError } from 'graphql';
import { restated } from './masking.js';

export interface HttpDetails {
  readonly status: number;
  readonly headers?: Record<string, string>;
  /** The status is for `application/graphql-response+json` only; plain JSON answers 200. */
  readonly spec?: true;
}

/** Yoga reads the status from `extensions.http`, and leaves that out of the response. An error's own status stays. */
export function withStatus(error: GraphQLError | string, http: HttpDetails): GraphQLError {
  if (typeof error === 'string') return new GraphQLError(error, { extensions: { http } });
  return restated(error, error.message, { http, ...error.extensions });
}

export function badRequest(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'BAD_REQUEST', http: { status: 400 } } });
}
