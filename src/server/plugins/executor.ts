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
import type { ResponseExtensions } from '../../../core/request/response-extensions.js';
import { collectingInto, withExtensions } from '../../../core/request/response-extensions.js';
import { CompiledQuery } from '../compiled/query.js';
import type { ModelSettings } from '../options.js';
import { isStream, mapStream } from '../result-stream.js';

type Execute = (args: ExecutionArgs) => MaybePromise<ExecutionResult | AsyncIterable<ExecutionResult>>;

/** What is remembered of a query between runs, for as long as Yoga keeps its document. */
interface Known {
  readonly schema: GraphQLSchema;
  /** Null for one that stays with an interpreter. */
  compiled?: CompiledQuery | null;
}

/**
 * Runs repeated queries from a plan, and all else with graphql. Only Yoga's own executor knows `@defer` and `@stream`, so a
 * schema with those has that in graphql's place.
 *
 * @param isAlone No other plugin is there to need Yoga's context in a resolver.
 */
export function useExecutor({ compile }: ModelSettings, isAlone: boolean): Plugin {
  const queries = new WeakMap<OperationDefinitionNode, Known>();

  const compiledFor = ({ schema, document, operationName, rootValue }: ExecutionArgs): Known['compiled'] => {
    const node = compile && rootValue === undefined ? getOperationAST(document, operationName) : undefined;
    if (node?.operation !== 'query') return undefined;
    const known = queries.get(node);
    // Most operations come once, so none is compiled for its first run.
    if (known?.schema !== schema) return void queries.set(node, { schema });
    if (known.compiled === undefined)
      known.compiled = isIncremental(document) ? null : new CompiledQuery(schema, document, node);
    return known.compiled;
  };

  const running =
    (byGraphql: Execute, byYoga: Execute): Execute =>
    (given) => {
      const args = isAlone ? { ...given, contextValue: modelContextOf(given.contextValue) } : given;
      const interpret = INCREMENTAL.some((name) => args.schema.getDirective(name)) ? byYoga : byGraphql;
      return compiledFor(args)?.run(args.contextValue, args.variableValues ?? {}) ?? collecting(interpret, args);
    };

  return {
    onExecute: ({ executeFn, setExecuteFn }) => setExecuteFn(running(executeWithGraphql, executeFn)),
    onSubscribe: ({ subscribeFn, setSubscribeFn }) => setSubscribeFn(running(subscribe, subscribeFn)),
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

/** Each result gets what `env.addExtension` has added since the one before. */
function collecting(interpret: Execute, args: ExecutionArgs): ReturnType<Execute> {
  const added: ResponseExtensions = new Map();
  const finish = (result: ExecutionResult): ExecutionResult => {
    const extended = withExtensions(result, added);
    added.clear();
    return extended;
  };
  return after(interpret({ ...args, document: collectingInto(added, args.document) }), (outcome) =>
    isStream(outcome) ? mapStream(outcome, finish) : finish(outcome),
  );
}
