import {
  type DocumentNode,
  type ExecutionResult,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  type OperationDefinitionNode,
  subscribe,
  validate,
  valueFromASTUntyped,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import type { MaybePromise } from '../../core/maybe-async.js';
import { collectingInto, type ResponseExtensions, withExtensions } from '../../core/response-extensions.js';
import { execute } from '../resolve/execute.js';
import { CompiledQuery, type Variables } from './compiled/query.js';
import { checkCost, sizeVariablesIn } from './cost.js';
import { checkVariableDepth, parseWithin } from './limits.js';
import type { Masking } from './masking.js';
import type { RequestDetails, Settings } from './options.js';
import { checkRepeats } from './repeats.js';
import { isStream, mapStream, type ResultStream } from './result-stream.js';

export interface Params {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Variables | null;
}

/** A valid operation within the limits, and what is remembered of it between requests. */
export interface Operation {
  readonly document: DocumentNode;
  readonly node: OperationDefinitionNode;
  readonly sizeVariables: readonly string[];
  /** The sizes that last passed the cost limit. */
  affordable?: string;
  /** Most operations come once, so none is compiled for its first run. */
  hasRun?: boolean;
  compiled?: CompiledQuery;
}

export type Outcome = ExecutionResult | ResultStream;

/** Takes an operation from text to result, the same on every transport. */
export class Operations {
  /** Bounded in count and in the length of the texts, which the syntax trees grow with. */
  private readonly cache = new LRUCache<string, Operation>({
    max: 500,
    maxSize: 1_000_000,
    sizeCalculation: (_, key) => key.length,
  });

  constructor(
    readonly schema: GraphQLSchema,
    private readonly settings: Settings,
    private readonly masking: Masking,
  ) {}

  /** The operation, or why it is refused. No code of the user's runs here but scalars'. */
  prepare({ query, operationName, variables }: Params): Operation | GraphQLError[] {
    try {
      checkVariableDepth(variables, this.settings.limits);
      const key = `${operationName?.length ?? 0} ${operationName ?? ''}${query}`;
      const known = this.cache.get(key);
      const operation = known ?? this.admit(query, operationName || undefined);
      if (Array.isArray(operation)) return operation;
      if (!known) this.cache.set(key, operation);
      if (operation.sizeVariables.length > 0) this.afford(operation, variables ?? {});
      return operation;
    } catch (error) {
      return [this.masking.error(error)];
    }
  }

  /** It never rejects: a failure, of the context function too, is a result with errors. */
  async run(operation: Operation, variables: Variables, request: RequestDetails): Promise<Outcome> {
    try {
      const contextValue = await this.settings.context(request);
      if (operation.node.operation === 'subscription') return await this.subscribe(operation, contextValue, variables);
      return this.masking.result(await this.execute(operation, contextValue, variables));
    } catch (error) {
      return { errors: [this.masking.error(error)] };
    }
  }

  private admit(query: string, operationName: string | undefined): Operation | GraphQLError[] {
    const { limits } = this.settings;
    const document = parseWithin(query, this.schema, limits);
    checkCost(document, {}, this.schema, limits);
    checkRepeats(document, limits);
    const errors = validate(this.schema, document);
    if (errors.length > 0) return [...errors];
    const node = getOperationAST(document, operationName);
    if (!node)
      return [
        new GraphQLError(
          operationName
            ? 'The document has no operation of that name.'
            : 'Name the operation to run, in operationName.',
        ),
      ];
    if (!this.schema.getRootType(node.operation)) return [new GraphQLError(`This schema has no ${node.operation}.`)];
    return {
      document,
      node,
      sizeVariables: sizeVariablesIn(document, this.schema),
    };
  }

  private afford(operation: Operation, variables: Variables): void {
    const { document, node, sizeVariables } = operation;
    const sizeOf = (name: string): unknown => {
      const fallback = node.variableDefinitions?.find(({ variable }) => variable.name.value === name)?.defaultValue;
      return Object.hasOwn(variables, name) ? variables[name] : fallback && valueFromASTUntyped(fallback);
    };
    const sizes = Object.fromEntries(sizeVariables.map((name) => [name, sizeOf(name)]));
    const key = Object.values(sizes)
      .map((size) => (typeof size === 'number' ? size : ''))
      .join();
    if (key !== operation.affordable) checkCost(document, sizes, this.schema, this.settings.limits);
    operation.affordable = key;
  }

  private execute(
    operation: Operation,
    contextValue: unknown,
    variableValues: Variables,
  ): MaybePromise<ExecutionResult> {
    const { schema } = this;
    const { document, node } = operation;
    if (this.settings.compile && operation.hasRun && node.operation === 'query')
      operation.compiled ??= new CompiledQuery(schema, document, node);
    operation.hasRun = true;
    return (
      operation.compiled?.run(contextValue, variableValues) ??
      execute({ schema, document, operationName: node.name?.value, contextValue, variableValues })
    );
  }

  private async subscribe(
    { document, node }: Operation,
    contextValue: unknown,
    variableValues: Variables,
  ): Promise<Outcome> {
    const added: ResponseExtensions = new Map();
    const finish = (result: ExecutionResult): ExecutionResult => {
      const extended = withExtensions(result, added);
      added.clear();
      return this.masking.result(extended);
    };
    const outcome = await subscribe({
      schema: this.schema,
      document: collectingInto(added, document),
      operationName: node.name?.value,
      contextValue,
      variableValues,
    });
    if (!isStream(outcome)) return finish(outcome);
    return mapStream(outcome, finish, (error) => {
      throw this.masking.error(error);
    });
  }
}
