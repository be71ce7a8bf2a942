import { type ExecutionArgs, type ExecutionResult, execute as executeWithGraphql } from 'graphql';
import { isPromise } from '../../core/language/maybe-async.js';
import { collectingInto, type ResponseExtensions, withExtensions } from '../../core/request/response-extensions.js';

/** graphql's `execute`, with the values from `env.addExtension` in the result's `extensions`. */
export function execute(args: ExecutionArgs): ExecutionResult | Promise<ExecutionResult> {
  const added: ResponseExtensions = new Map();
  // A missing document is for graphql to complain of.
  const result = executeWithGraphql({ ...args, document: args.document && collectingInto(added, args.document) });
  return isPromise(result) ? result.then((ready) => withExtensions(ready, added)) : withExtensions(result, added);
}
