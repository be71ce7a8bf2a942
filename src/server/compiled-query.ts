import {
  type DocumentNode,
  type ExecutionResult,
  GraphQLError,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  getVariableValues,
  isObjectType,
  type OperationDefinitionNode,
  Source,
} from 'graphql';
import { compileQuery, isCompiledQuery, type CompiledQuery as Jitted } from 'graphql-jit';
import { isObject } from '../../core/classes.js';
import { isPromise, type MaybePromise } from '../../core/maybe-async.js';
import { EXTENSIONS, type ResponseExtensions, withExtensions } from '../../core/response-extensions.js';
import { compilable } from './compilable.js';

export type Variables = Readonly<Record<string, unknown>>;

/** The root value of one compiled run. */
class Run {
  readonly [EXTENSIONS]: ResponseExtensions = new Map();
  abandon: (() => void) | undefined;
}

/** A query as graphql-jit compiled it. It answers only where it is certain to answer as graphql would. */
export class CompiledQuery {
  private constructor(
    private readonly schema: GraphQLSchema,
    private readonly operation: OperationDefinitionNode,
    private readonly jitted: Jitted,
    private readonly nestedVariables: readonly string[],
  ) {}

  static of(
    schema: GraphQLSchema,
    document: DocumentNode,
    operation: OperationDefinitionNode,
  ): CompiledQuery | undefined {
    const plan = compilable(schema, document, operation);
    const jitted =
      plan &&
      withContainedThrows(schema, () =>
        compileQuery(schema, document, operation.name?.value, { disablingCapturingStackErrors: true }),
      );
    return plan && jitted && isCompiledQuery(jitted)
      ? new CompiledQuery(schema, operation, jitted, plan.nestedVariables)
      : undefined;
  }

  /** graphql-jit has its own words for a wrong variable, and lets some pass. */
  accepts(variables: Variables): boolean {
    const definitions = this.operation.variableDefinitions ?? [];
    if (definitions.length === 0) return true;
    const isGiven = (name: string): boolean =>
      Object.hasOwn(variables, name) && variables[name] !== null && variables[name] !== undefined;
    return (
      this.nestedVariables.every(isGiven) &&
      !getVariableValues(this.schema, definitions, variables, { maxErrors: 1 }).errors
    );
  }

  /** Undefined when the run failed in a way that graphql might report otherwise. */
  run(contextValue: unknown, variables: Variables): MaybePromise<ExecutionResult | undefined> {
    const run = new Run();
    const finish = (result: ExecutionResult): ExecutionResult | undefined => {
      const checked = result.errors ? this.withLocatedErrors(result) : result;
      return checked && withExtensions(checked, run[EXTENSIONS]);
    };
    try {
      const result = this.jitted.query(run, contextValue, variables);
      if (!isPromise(result)) return finish(result);
      return new Promise((resolve) => {
        run.abandon = () => resolve(undefined);
        result.then(finish).then(resolve, run.abandon);
      });
    } catch {
      return undefined;
    }
  }

  /**
   * The executors agree on an error that the model threw and that nulls its own field alone. When one spreads upwards,
   * they differ in which siblings still run.
   */
  private withLocatedErrors({ data, errors = [] }: ExecutionResult): ExecutionResult | undefined {
    const { selections } = this.operation.selectionSet;
    const isOnlyRoot = selections.length === 1 && selections[0]?.kind === 'Field';
    const source = this.operation.loc?.source ?? new Source('');
    const lineStarts = [0, ...[...source.body.matchAll(/\r\n|[\n\r]/g)].map((end) => end.index + end[0].length)];
    const located: GraphQLError[] = [];
    for (const { originalError, path = [], locations } of errors) {
      const isOwn =
        originalError instanceof Error &&
        !('path' in originalError && originalError.path) &&
        !('locations' in originalError && originalError.locations);
      const parent = path
        .slice(0, -1)
        .reduce<unknown>((value, key) => (isObject(value) ? value[key] : undefined), data);
      if (!isOwn || !(isObject(parent) || (isOnlyRoot && path.length === 1))) return undefined;
      const positions = locations?.map(({ line, column }) => (lineStarts[line - 1] ?? 0) + column - 1);
      located.push(new GraphQLError(originalError.message, { path, originalError, source, positions }));
    }
    return { data, errors: located };
  }
}

/**
 * When a property's getter throws after an `await`, graphql-jit leaves a rejection unhandled and never answers. While
 * it compiles, each resolver is therefore shown to it inside one that abandons the run instead.
 */
function withContainedThrows<T>(schema: GraphQLSchema, compile: () => T): T {
  const fields = resolvedFieldsOf(schema);
  for (const { field, contained } of fields) field.resolve = contained;
  try {
    return compile();
  } finally {
    for (const { field, resolve } of fields) field.resolve = resolve;
  }
}

type Resolve = GraphQLFieldResolver<unknown, unknown>;

function resolvedFieldsOf(
  schema: GraphQLSchema,
): { field: GraphQLField<unknown, unknown>; resolve: Resolve; contained: Resolve }[] {
  const types = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter(({ name }) => !name.startsWith('__'));
  return types
    .flatMap((type) => Object.values(type.getFields()))
    .flatMap((field) => (field.resolve ? { field, resolve: field.resolve, contained: contain(field.resolve) } : []));
}

function contain(resolve: Resolve): Resolve {
  return (source, args, context, info) => {
    const value = resolve(source instanceof Run ? undefined : source, args, context, info);
    if (!isPromise(value)) return value;
    const abandon = (): void => (info.rootValue instanceof Run ? info.rootValue.abandon?.() : undefined);
    return {
      // biome-ignore lint/suspicious/noThenProperty: graphql-jit must hand its callbacks to this object
      then: (proceed: (value: unknown) => void, fail: (error: unknown) => void) =>
        Promise.resolve(value).then(proceed, fail).catch(abandon),
    };
  };
}
