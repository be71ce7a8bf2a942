import { type ExecutionArgs, type ExecutionResult, execute as executeWithGraphql } from 'graphql';
import { isPromise } from '../../core/language/maybe-async.js';
import { carrying, type Execution, withExtensions } from '../../core/request/execution.js';

/** graphql's `execute`, with the values from `env.addExtension` in the result's `extensions`. */
export function execute(args: ExecutionArgs): ExecutionResult | Promise<ExecutionResult> {
  const execution: Execution = { extensions: new Map() };
  // A missing document is for graphql to complain of.
  const result = executeWithGraphql({ ...args, document: args.document && carrying(execution, args.document) });
  return isPromise(result)
    ? result.then((ready) => withExtensions(ready, execution))
    : withExtensions(result, execution);
}
