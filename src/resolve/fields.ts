import type { GraphQLFieldConfig, GraphQLFieldResolver } from 'graphql';
import { authorize } from '../../authorizer/enforce.js';
import { isObject } from '../../core/classes.js';
import { Environment, type Fetch } from '../../core/environment.js';
import { after } from '../../core/maybe-async.js';
import type { FieldModel, MarkRef, ObjectModel, RootSource } from '../../core/model.js';
import { forbidden } from '../../core/request-errors.js';
import { attachScope } from '../../core/scope.js';
import { standInFor } from '../../core/stand-in.js';
import { wrapped } from '../../directives/chain.js';
import { SKIP } from './event-stream.js';
import { invoke, type Receiver } from './invoke.js';
import type { Runtime } from './runtime.js';
import { resolveEvent, streamOpener } from './subscription.js';

type Resolvers = Pick<GraphQLFieldConfig<unknown, unknown>, 'resolve' | 'subscribe'>;
type Resolve = GraphQLFieldResolver<unknown, unknown>;

/**
 * A field's chain, in the order that it runs: authorizer, wrappers, then `call`, which constructs the inputs and runs
 * the member. Restrictions judge what comes out of all that, so that no wrapper can hand one user's rows to another.
 */
function chain(runtime: Runtime, field: FieldModel, wrappers: readonly MarkRef[] | undefined, call: Fetch): Fetch {
  const fetch = wrapped(runtime.wrapsOf(field, wrappers), call);
  return field.source.kind === 'root' ? authorize(runtime.authorizer(field.source.authorizer), fetch) : fetch;
}

/** A root field opens the scope that everything below it shares. */
export function rootResolvers(runtime: Runtime, field: FieldModel, source: RootSource): Resolvers {
  const holder = runtime.holderOf(source);
  const method = invoke(() => holder, source.member, source.parameters, runtime);
  const fetch = chain(runtime, field, field.wrappers, source.void ? (env) => after(method(env), () => true) : method);

  const mark = runtime.linked.mark(source.mark);
  if (mark.kind === 'root' && mark.stream) {
    const open = streamOpener(
      mark.stream,
      runtime.authorizer(source.authorizer),
      runtime.outputs.of(field.type, () => SKIP),
    );
    const subscribe: Resolve = (root, args, context, info) => {
      const env = new Environment(root, args, context, info);
      env.openScope();
      return after(fetch(env), (stream) => open(stream, env));
    };
    return { subscribe, resolve: resolveEvent };
  }

  const present = runtime.outputs.ofField(field.type);
  const resolve: Resolve = (root, args, context, info) => {
    const env = new Environment(root, args, context, info);
    const scope = env.openScope();
    attachScope(info, scope);
    return present ? present(fetch(env), scope) : fetch(env);
  };
  return { resolve };
}

/** The resolver of each field of an object type. A field gets only the steps that it needs, which is often none. */
export function memberResolvers(runtime: Runtime, type: ObjectModel): (field: FieldModel) => Resolvers {
  let receiverOf: ((source: unknown) => Receiver) | undefined;
  return (field) => {
    const { source } = field;
    const { member } = source;
    const present = runtime.outputs.ofField(field.type);
    if (source.kind !== 'property') receiverOf ??= receiverFor(runtime, type);
    const receive = (source.kind !== 'property' && receiverOf) || asReceiver;

    if (source.kind !== 'method' && !field.overrides && runtime.wrapsOf(field, field.wrappers).length === 0) {
      if (present) return { resolve: (parent, _args, _context, info) => present(receive(parent)[member], info) };
      // graphql-jit does not await a property that has no resolver.
      const isPlain = source.kind === 'property' && field.name === member && !field.type.promise;
      return isPlain ? {} : { resolve: (parent) => receive(parent)[member] };
    }

    const call: Fetch =
      source.kind === 'method'
        ? invoke((env) => receive(env.source), member, source.parameters, runtime)
        : (env) => receive(env.source)[member];
    const fetch = withOverrides(runtime, field, call);
    const resolve: Resolve = (parent, args, context, info) => {
      const value = fetch(new Environment(parent, args, context, info));
      return present ? present(value, info) : value;
    };
    return { resolve };
  };
}

/** A subclass that is shown as its parent keeps the guards that it adds. */
function withOverrides(runtime: Runtime, field: FieldModel, call: Fetch): Fetch {
  const own = chain(runtime, field, field.wrappers, call);
  if (!field.overrides) return own;
  const overrides = field.overrides.map((override) => ({
    class: runtime.linked.class(override.class),
    typenames: runtime.linked.model.types.flatMap((type): unknown[] =>
      type.kind === 'object' && type.class === override.class ? [type.name] : [],
    ),
    fetch: override.hidden
      ? (): unknown => (field.type.nullable ? null : forbidden())
      : chain(runtime, field, override.wrappers, call),
  }));
  return (env) => {
    const { source } = env;
    const typename = isObject(source) ? source.__typename : undefined;
    const override =
      overrides.find((each) => source instanceof each.class) ??
      overrides.find((each) => each.typenames.includes(typename));
    return (override?.fetch ?? own)(env);
  };
}

function receiverFor({ linked }: Runtime, type: ObjectModel): (source: unknown) => Receiver {
  return (
    standInFor((type.class === undefined ? type.origins : [type.class]).map((id) => linked.class(id))) ?? asReceiver
  );
}

function asReceiver(source: unknown): Receiver {
  // graphql resolves fields only of a value that is not null.
  return source as Receiver;
}
