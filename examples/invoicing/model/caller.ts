import { GraphQLError } from 'graphql';
import { Context, type ID } from 'graphql-model-builder';

/** Whose token came with the request, and in which organisation they want to work. */
@Context
export class Caller {
  constructor(
    readonly email?: string,
    readonly organisationId?: ID,
  ) {}
}

export function refusal(code: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}
