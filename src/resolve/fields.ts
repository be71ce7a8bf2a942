import { defaultFieldResolver, type GraphQLFieldConfig, type GraphQLFieldResolver } from 'graphql';
import { authorize, authorizeExtension } from '../../authorizer/enforce.js';
import { isErrorClass, isObject } from '../../core/language/classes.js';
import { after } from '../../core/language/maybe-async.js';
import { partialStandInFor, standInFor } from '../../core/language/stand-in.js';
import { argumentsOf, type FieldModel, type MarkRef, type RootSource } from '../../core/model/field-model.js';
import type { ObjectModel } from '../../core/model/model.js';
import { modelContextOf } from '../../core/request/carried-context.js';
import { Environment, type Fetch } from '../../core/request/environment.js';
import { forbidden } from '../../core/request/request-errors.js';
import { attachScope } from '../../core/request/scope.js';
import { isPart, toGlobalId } from '../../core/values/global-ids.js';
import { wrapped } from '../../directives/chain.js';
import { invoke, invokeOnHolder, type Receiver } from './calls/invoke.js';
import { entrancesResolver } from './entrances/entrances.js';
import { formOf } from './inputs/forms.js';
import { withWholeFilters } from './inputs/unsent-operands.js';
import { failingLate } from './outputs/late-failures.js';
import { unboxed } from './outputs/shown-errors.js';
import type { Runtime } from './runtime.js';
import { changesOpener } from './streams/changes.js';
import { SKIP } from './streams/event-stream.js';
import { resolveEvent, streamOpener, streamOptionsOf } from './streams/subscription.js';
import { mutationOf } from './transactions.js';

type Resolvers = Pick<GraphQLFieldConfig<unknown, unknown>, 'resolve' | 'subscribe'>;
type Resolve = GraphQLFieldResolver<unknown, unknown>;

/**
 * A field's chain, in the order that it runs: authorizer, wrappers, write guards, validation, then `call`, which constructs the inputs
 * and runs the member. Restrictions judge what comes out of all that, so no wrapper can hand one user's rows to another.
 */
function chain(runtime: Runtime, field: FieldModel, wrappers: readonly MarkRef[] | undefined, call: Fetch): Fetch {
  const { source } = field;
  const args = argumentsOf(field);
  const form = source.kind === 'root' && source.generated ? formOf(source.generated) : undefined;
  const checked = runtime.writeGuards.before(args, runtime.validation.before(args, call, form), form);
  const fetch = wrapped(runtime.wrapsOf(field, wrappers), checked);
  if (source.kind === 'root') return authorize(runtime.authorizer(source.authorizer), fetch);
  return source.kind === 'extension' ? authorizeExtension(runtime.authorizer(source.authorizer), fetch) : fetch;
}

/** A large model has many root fields and a process uses few, so each is put together when it is first called. */
export function rootResolvers(runtime: Runtime, field: FieldModel): Resolvers {
  const { source } = field;
  if (source.kind === 'service') return { resolve: () => runtime.service };
  if (source.kind === 'entrances')
    return {
      resolve: entrancesResolver(runtime, source.member, (each, call) => chain(runtime, each, each.wrappers, call)),
    };
  if (source.kind !== 'root') throw new Error(`${field.name} is no root field.`);
  let made: Resolve | undefined;
  const resolve: Resolve = (root, args, context, info) => {
    made ??= rootResolver(runtime, field, source);
    return made(root, args, context, info);
  };
  return streamOptionsOf(runtime.linked, source) ? { subscribe: resolve, resolve: resolveEvent } : { resolve };
}

/** A root field opens the scope that everything below it shares. */
function rootResolver(runtime: Runtime, field: FieldModel, source: RootSource): Resolve {
  const streaming = streamOptionsOf(runtime.linked, source);
  const method = runtime.rootMethod(field, source);
  const mutate: Fetch = (env) =>
    after(method(env), (result) => {
      // What was loaded before the change must not be shown, or judged, after it.
      runtime.renew(env.scope);
      return source.void ? true : result;
    });
  const isMutation = runtime.linked.model.roots.mutation.includes(field);
  const fetch = chain(
    runtime,
    field,
    field.wrappers,
    isMutation ? withWholeFilters(runtime.linked, field, mutate) : method,
  );

  if (streaming) {
    const show = runtime.outputs.of(field.type, () => SKIP);
    const { storage, options, writeGuards } = runtime;
    const authorizer = runtime.authorizer(source.authorizer);
    const open =
      source.generated && storage
        ? changesOpener(storage, authorizer, show, (stream, env) => writeGuards.ask(field.wrappers ?? [], stream, env))
        : streamOpener(
            { ...streaming, reauthorize: streaming.reauthorize || options.reauthorize === true },
            authorizer,
            show,
          );
    return (root, args, context, info) => {
      const env = new Environment(root, args, modelContextOf(context), info);
      env.openScope(runtime);
      return after(fetch(env), (stream) => open(stream, env));
    };
  }

  const present = runtime.outputs.ofField(field.type);
  const answer: Fetch = (env) => (present ? present(fetch(env), env.scope) : fetch(env));
  const transact = isMutation ? mutationOf(runtime, field, source.mark, answer) : undefined;
  const open: (...given: Parameters<Resolve>) => Environment = (root, args, context, info) => {
    const env = new Environment(root, args, modelContextOf(context), info);
    attachScope(info, env.openScope(runtime));
    return env;
  };
  if (!transact) return (root, args, context, info) => answer(open(root, args, context, info));
  return (root, args, context, info) => transact(() => open(root, args, context, info), info);
}

/** The resolver of each field of an object type. A field gets only the steps that it needs, which is often none. */
export function memberResolvers(runtime: Runtime, type: ObjectModel): (field: FieldModel) => Resolvers {
  const resolversOf = ordinaryResolvers(runtime, type);
  const isError = type.class !== undefined && isErrorClass(runtime.linked.class(type.class));
  if (!isError && !type.more) return resolversOf;
  const inside = isError ? unboxed : (page: unknown): unknown => asReceiver(page).more ?? {};
  return (field) => {
    if (field.source.kind === 'page') return resolversOf(field);
    const { resolve = defaultFieldResolver } = resolversOf(field);
    return { resolve: (parent, args, context, info) => resolve(inside(parent), args, context, info) };
  };
}

function ordinaryResolvers(runtime: Runtime, type: ObjectModel): (field: FieldModel) => Resolvers {
  let receiverOf: ((source: unknown) => Receiver) | undefined;
  return (field) => {
    const { source } = field;
    const { member } = source;
    const isInherited = source.kind === 'property' && member in Object.prototype;
    if (!isInherited && isPlain(runtime, field)) return NONE;
    const present = source.kind === 'page' ? undefined : runtime.outputs.ofField(field.type);
    const late = (resolve: Resolve): Resolvers => ({ resolve: failingLate(!field.type.nullable, resolve) });
    const isData = source.kind === 'property' || source.kind === 'page';
    if (!isData) receiverOf ??= receiverFor(runtime, type);
    const receive =
      (!isData && receiverOf) ||
      (source.kind === 'page' && member === 'totalCount'
        ? counted
        : isInherited
          ? withoutInherited(member)
          : asReceiver);

    if (
      !('parameters' in source) &&
      source.kind !== 'relation' &&
      source.kind !== 'globalId' &&
      !runtime.isWrapped(field)
    ) {
      if (present) return late((parent, _args, _context, info) => present(receive(parent)[member], info));
      return late((parent) => receive(parent)[member]);
    }

    const fetch = withOverrides(runtime, field, callOf(runtime, field, receive));
    // A client's directive could put anything in place of a connection's part.
    const rejudge = source.kind === 'page' ? runtime.outputs.ofField(field.type) : present;
    return late((parent, args, context, info) => {
      const value = fetch(new Environment(parent, args, modelContextOf(context), info));
      return rejudge ? rejudge(value, info) : value;
    });
  };
}

const NONE: Resolvers = {};

/** Whether graphql's default resolver does all that a field needs. graphql-jit would not await a promise in it. */
function isPlain(runtime: Runtime, field: FieldModel): boolean {
  const { name, source, type, wrappers, overrides } = field;
  if (
    (source.kind !== 'property' && source.kind !== 'page') ||
    source.member !== name ||
    type.promise ||
    wrappers ||
    overrides
  )
    return false;
  // A node is judged with its edge, but may be an error, which must come late.
  return (
    !runtime.wrapsEveryField &&
    (source.kind === 'page' ? name !== 'node' && name !== 'totalCount' : runtime.outputs.isLeftAlone(type))
  );
}

function callOf(runtime: Runtime, field: FieldModel, receive: (source: unknown) => Receiver): Fetch {
  const { source } = field;
  if (source.kind === 'relation' && runtime.storage) {
    const follow = runtime.storage.relation(field, source);
    return (env) => follow(env, env.source);
  }
  if (source.kind === 'globalId') return (env) => globalIdOf(source, receive(env.source));
  if (source.kind === 'method') return invoke((env) => receive(env.source), source, runtime);
  if (source.kind !== 'extension') return (env) => receive(env.source)[source.member];
  const call = source.batch ? runtime.batches.of(source) : invokeOnHolder(source, runtime);
  return (env) => call(env, receive(env.source));
}

/** A subclass that is shown as its parent keeps the guards that it adds. */
function withOverrides(runtime: Runtime, field: FieldModel, call: Fetch): Fetch {
  const own = chain(runtime, field, field.wrappers, call);
  if (!field.overrides) return own;
  const overrides = field.overrides.map((override) => ({
    class: runtime.linked.class(override.class),
    typenames: runtime.typenames.of(override.class),
    fetch: override.hidden
      ? (): unknown => (field.type.nullable ? null : forbidden())
      : chain(runtime, field, override.wrappers, call),
  }));
  return (env) => {
    const { source } = env;
    const typename = isObject(source) ? source.__typename : undefined;
    const override =
      overrides.find((each) => source instanceof each.class) ??
      overrides.find((each) => typeof typename === 'string' && each.typenames.includes(typename));
    return (override?.fetch ?? own)(env);
  };
}

function receiverFor({ linked }: Runtime, type: ObjectModel): (source: unknown) => Receiver {
  const origins = type.origins.map((id) => linked.class(id));
  return (
    (type.class === undefined ? partialStandInFor(origins, []) : standInFor([linked.class(type.class)])) ?? asReceiver
  );
}

/** A row without a property such as `toString` still has a function of that name. */
function withoutInherited(member: string): (source: unknown) => Receiver {
  return (source) => (typeof asReceiver(source)[member] === 'function' ? Object.create(null) : asReceiver(source));
}

function counted(page: unknown): Receiver {
  const { totalCount } = asReceiver(page);
  return { totalCount: typeof totalCount === 'function' ? totalCount() : totalCount };
}

function asReceiver(source: unknown): Receiver {
  // graphql resolves fields only of a value that is not null.
  return source as Receiver;
}

function globalIdOf({ type, within }: { type: string; within?: string }, row: Receiver): string {
  const parts = within === undefined ? [row.id] : [row.id, row[within]];
  const [id, tenant] = parts.filter(isPart);
  if (id === undefined || !parts.every(isPart))
    throw new TypeError(
      `This ${type} lacks what its global id is made of. Keep id${within ? ` and ${within}` : ''} in the object.`,
    );
  return toGlobalId(type, id, tenant);
}
