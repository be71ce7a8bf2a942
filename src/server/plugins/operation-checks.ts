import { GraphQLError, getOperationAST, NoSchemaIntrospectionCustomRule } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { PluginContext } from '../exchange.js';
import { EXCHANGE } from '../exchange.js';
import { restated } from '../masking.js';
import { withStatus } from '../statuses.js';

/** Refuses an operation that the request does not name, or that its transport cannot carry, and says how to ask. */
export function useOperationChecks(): Plugin {
  return {
    onParams({ params, setParams }) {
      if (typeof (params?.operationName ?? '') !== 'string')
        throw withStatus('operationName must be a string.', { status: 400 });
      if (params?.operationName === '') setParams({ ...params, operationName: undefined });
    },
    onParse:
      () =>
      ({ result, context }) => {
        const { request, params, [EXCHANGE]: exchange }: PluginContext = context;
        if (!request || !result || result instanceof Error) return;
        const operation = getOperationAST(result, params?.operationName)?.operation;
        if (!operation)
          throw new GraphQLError(
            params?.operationName
              ? 'The document has no operation of that name.'
              : 'Name the operation to run, in operationName.',
          );
        if (operation === 'mutation' && request.method !== 'POST')
          throw withStatus('Send a mutation with POST.', { status: 405, headers: { Allow: 'POST' } });
        if (operation === 'subscription' && exchange && !request.headers.get('accept')?.includes('text/event-stream'))
          throw withStatus('Ask for a subscription with Accept: text/event-stream, or over a WebSocket.', {
            status: 406,
          });
      },
    onValidate:
      ({ params: { schema, documentAST }, context }) =>
      ({ valid }) => {
        const operation = valid && getOperationAST(documentAST, context.params?.operationName)?.operation;
        if (operation && !schema.getRootType(operation)) throw new GraphQLError(`This schema has no ${operation}.`);
      },
  };
}

export function useNoIntrospection(): Plugin {
  return {
    onValidate: ({ addValidationRule }) => addValidationRule(NoSchemaIntrospectionCustomRule),
    // graphql's suggestions would spell the schema out, a name at a time.
    onExecutionResult({ result, setResult }) {
      if (!result || Symbol.asyncIterator in result || !result.errors || 'data' in result) return;
      const errors = result.errors.map((error) =>
        restated(error, error.message.replace(/ Did you mean .*\?$/s, ''), error.extensions),
      );
      setResult({ ...result, errors });
    },
  };
}
