import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute as executeWithGraphql,
  type GraphQLSchema,
  getOperationAST,
  type OperationDefinitionNode,
  subscribe,
  visit,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { after } from '../../../core/language/maybe-async.js';
import { modelContextOf } from '../../../core/request/carried-context.js';
import { carrying, type Execution, withExtensions } from '../../../core/request/execution.js';
import { tooManyBytes } from '../../../core/request/request-errors.js';
import { CompiledOperation } from '../compiled/operation.js';
import type { PluginContext } from '../exchange.js';
import { onLeaving } from '../exchange.js';
import { noteSize } from '../limits/large-answers.js';
import { sizeOf } from '../limits/sizes.js';
import type { ModelSettings } from '../options.js';
import { isStream, mapStream } from '../result-stream.js';
import { safeVariables } from '../variables.js';

type Execute = (args: ExecutionArgs) => MaybePromise<ExecutionResult | AsyncIterable<ExecutionResult>>;

/** What is remembered of an operation between runs, for as long as Yoga keeps its document. */
interface Known {
  readonly schema: GraphQLSchema;
  /** Null for one that stays with an interpreter. */
  readonly compiled: CompiledOperation | null;
}

/**
 * Runs operations from a plan, which is made as they first reach each field, and which can stop an answer while it grows. Only
 * Yoga's own executor knows `@defer` and `@stream`, so a schema with those has that in place of graphql's for the rest.
 *
 * @param isAlone No other plugin is there to need Yoga's context in a resolver.
 */
export function useExecutor({ compile, limits }: ModelSettings, isAlone: boolean): Plugin {
  const queries = new WeakMap<OperationDefinitionNode, Known>();

  const compiledFor = (
    { schema, document, rootValue, fieldResolver, typeResolver }: ExecutionArgs,
    node: OperationDefinitionNode,
  ): Known['compiled'] => {
    if (!compile || rootValue !== undefined || fieldResolver || typeResolver) return null;
    const known = queries.get(node);
    if (known?.schema === schema) return known.compiled;
    const compiled = isIncremental(document) ? null : new CompiledOperation(schema, document, node);
    queries.set(node, { schema, compiled });
    return compiled;
  };

  const running =
    (byGraphql: Execute, byYoga: Execute, isSubscribing: boolean): Execute =>
    (given) => {
      const args = {
        ...given,
        contextValue: isAlone ? modelContextOf(given.contextValue) : given.contextValue,
        variableValues: safeVariables(given.schema, given.variableValues),
      };
      const node = getOperationAST(args.document, args.operationName);
      const execution: Execution = {
        extensions: new Map(),
        responseBytes: limits.responseBytes,
        // Envelop's context is Yoga's.
        onLeaving:
          node?.operation === 'query' ? (stop) => onLeaving(given.contextValue as PluginContext, stop) : undefined,
      };
      const compiled = node && (node.operation === 'subscription') === isSubscribing ? compiledFor(args, node) : null;
      const interpret = INCREMENTAL.some((name) => args.schema.getDirective(name)) ? byYoga : byGraphql;
      return (
        compiled?.run(args.contextValue, args.variableValues ?? {}, execution) ??
        interpreted(interpret, args, execution, limits.responseBytes)
      );
    };

  return {
    onExecute: ({ executeFn, setExecuteFn }) => setExecuteFn(running(executeWithGraphql, executeFn, false)),
    onSubscribe: ({ subscribeFn, setSubscribeFn }) => setSubscribeFn(running(subscribe, subscribeFn, true)),
  };
}

const INCREMENTAL = ['defer', 'stream'];

function isIncremental(document: DocumentNode): boolean {
  let found = false;
  visit(document, {
    Directive({ name }) {
      found ||= INCREMENTAL.includes(name.value);
    },
  });
  return found;
}

/** An interpreter cannot be stopped, so each result is measured once it is whole, before it becomes text. */
function interpreted(interpret: Execute, args: ExecutionArgs, execution: Execution, most: number): ReturnType<Execute> {
  const finish = (result: ExecutionResult): ExecutionResult => {
    const bytes = sizeOf(result, most);
    noteSize(result, bytes);
    if (bytes <= most) return withExtensions(result, execution);
    const refusal = tooManyBytes(most);
    if (result.data && getOperationAST(args.document, args.operationName)?.operation === 'mutation')
      refusal.extensions.ran = Object.keys(result.data);
    return withExtensions({ errors: [refusal], data: null }, execution);
  };
  return after(interpret({ ...args, document: carrying(execution, args.document) }), (outcome) =>
    isStream(outcome) ? mapStream(outcome, finish) : finish(outcome),
  );
}
