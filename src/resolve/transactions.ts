import {
  GraphQLBoolean,
  GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  Kind,
  OperationTypeNode,
} from 'graphql';
import { present } from '../../core/language/invariants.js';
import type { Isolating } from '../../core/marks/isolation.js';
import { checkedIsolating } from '../../core/marks/isolation.js';
import type { FieldModel, MarkRef } from '../../core/model/field-model.js';
import type { Fetch } from '../../core/request/environment.js';
import { Environment } from '../../core/request/environment.js';
import type { RunJob } from '../../core/request/jobs.js';
import { RUN_JOB } from '../../core/request/jobs.js';
import { attachScope, type Scope } from '../../core/request/scope.js';
import type { ServingDatabase } from './databases.js';
import { servingOf, shareFor } from './databases.js';
import { requireCompletable } from './outputs/completable.js';
import type { Runtime } from './runtime.js';

/** Opens the root environment of a new scope. Each attempt has its own, so that nothing is kept from one that has lost a race. */
type Open = () => Environment;

/** Makes a mutation field one transaction, with its authorizer and the judging of its result. Its first statement begins it. */
export function mutationOf(
  runtime: Runtime,
  field: FieldModel,
  ref: MarkRef,
  run: Fetch,
): (open: Open, info: GraphQLResolveInfo) => unknown {
  if (!runtime.options.database) return (open) => run(open());
  const mark = runtime.linked.mark(ref);
  const { isolation, retries } =
    mark.kind === 'crud' ? mark.settings : mark.kind === 'root' ? (mark.isolating ?? {}) : {};
  return (open, info) =>
    inTransaction(present(shareFor(runtime.options.database, info)), { isolation, retries }, open, async (env) => {
      const value = await run(env);
      requireCompletable(env.info.returnType, value, `Mutation.${field.name}`);
      return value;
    });
}

async function inTransaction(
  database: ServingDatabase,
  isolating: Isolating,
  open: Open,
  run: Fetch,
): Promise<unknown> {
  let scope: Scope | undefined;
  const attempt = (bound: unknown): unknown => {
    const env = open();
    if (scope) env.scope.previous = scope.previous;
    scope = env.scope;
    scope.database = bound;
    return run(env);
  };
  const value = await database.forField(attempt, isolating);
  // The fields below the result are read after the commit.
  present(scope).database = undefined;
  return value;
}

/** Lets `actAs` open a scope of this schema outside any request. */
export function admitJobs(schema: GraphQLSchema, runtime: Runtime): void {
  const runJob: RunJob = ({ context, provide = [], args = {}, ...isolating }, work) => {
    const open = (): Environment => {
      const env = new Environment(undefined, args, context, infoOfJob(schema));
      attachScope(env.info, env.openScope(runtime));
      for (const instance of provide) env.provide(instance);
      return env;
    };
    return inTransaction(
      present(servingOf(runtime.options.database)),
      checkedIsolating('Beside context, provide and args, actAs', isolating),
      open,
      (env) => work(env, (type) => runtime.repository(type, env)),
    );
  };
  if (runtime.options.database) Object.defineProperty(schema, RUN_JOB, { value: runJob });
}

/** A job is no field, so rules that read `info` see an empty mutation called `actAs`. */
function infoOfJob(schema: GraphQLSchema): GraphQLResolveInfo {
  const info = {
    fieldName: 'actAs',
    fieldNodes: [],
    returnType: GraphQLBoolean,
    parentType: schema.getMutationType() ?? new GraphQLObjectType({ name: 'Mutation', fields: {} }),
    path: { prev: undefined, key: 'actAs', typename: undefined },
    schema,
    fragments: {},
    rootValue: undefined,
    operation: {
      kind: Kind.OPERATION_DEFINITION,
      operation: OperationTypeNode.MUTATION,
      selectionSet: { kind: Kind.SELECTION_SET, selections: [] },
    },
    variableValues: {},
  };
  // graphql 17 has further members, which only its executor can give.
  return info as unknown as GraphQLResolveInfo;
}
