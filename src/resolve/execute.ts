import { type ExecutionArgs, type ExecutionResult, execute as executeWithGraphql, Kind } from 'graphql';
import { isPromise } from '../../core/maybe-async.js';
import { EXTENSIONS, type ResponseExtensions, withExtensions } from '../../core/response-extensions.js';

/** graphql's `execute`, with the values from `env.addExtension` in the result's `extensions`. */
export function execute(args: ExecutionArgs): ExecutionResult | Promise<ExecutionResult> {
  const added: ResponseExtensions = new Map();
  // The context and the root value are the caller's, and may be shared. A copy of the operation is this run's alone.
  const definitions = args.document?.definitions.map((node) =>
    node.kind === Kind.OPERATION_DEFINITION ? { ...node, [EXTENSIONS]: added } : node,
  );
  const result = executeWithGraphql(definitions ? { ...args, document: { ...args.document, definitions } } : args);
  return isPromise(result) ? result.then((ready) => withExtensions(ready, added)) : withExtensions(result, added);
}
