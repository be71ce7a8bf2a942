import { GraphQLError } from 'graphql';

/** The one answer to every denial. It holds nothing of what was denied, or of why. */
export function forbidden(message = 'Forbidden'): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'FORBIDDEN' } });
}

export function badUserInput(message: string, extensions?: Record<string, unknown>): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT', ...extensions } });
}

/** JavaScript can throw anything, while graphql treats only an `Error` as a failed value. */
export function asError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  return new Error(typeof thrown === 'string' ? thrown : 'A value that is no Error was thrown.', { cause: thrown });
}

/** The refusal of a request that is over the limit called `limit`. */
export function limitExceeded(limit: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'LIMIT_EXCEEDED', limit } });
}

/** The one answer for a row that is missing, and for one that the caller may not see. */
export function notFound(): GraphQLError {
  return new GraphQLError('Not found', { extensions: { code: 'NOT_FOUND' } });
}

export function conflict(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'CONFLICT' } });
}

export function tooManyBytes(most: number): GraphQLError {
  return limitExceeded(
    'responseBytes',
    `This exceeds the limit of ${most} bytes an answer. Ask for less, or raise limits.responseBytes.`,
  );
}

/** Nobody reads it. As a `GraphQLError`, it is not logged either. */
export function clientLeft(): GraphQLError {
  return new GraphQLError('The client has left.', { extensions: { code: 'CANCELLED' } });
}
