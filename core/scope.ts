import type { GraphQLResolveInfo } from 'graphql';
import type { Class } from './classes.js';
import type { Environment } from './environment.js';
import type { Provisions } from './provisions.js';

/** How a scope reaches its build's loaders. */
export interface Loading {
  load(type: Class<unknown>, key: unknown, scope: Scope): Promise<unknown>;
}

/** One root field of one operation, or one event of a subscription. All state of a request lives here. */
export class Scope {
  /** The authorizer that admitted the root field. */
  admittedBy: object | undefined;
  provisions: Provisions | undefined;
  /** Whether any field below the root field has made a promise. */
  isWaiting = false;
  private slots: Map<object, unknown> | undefined;

  /** @param root The root field's environment, as the authorizer saw it. */
  constructor(
    readonly root: Environment,
    readonly loading: Loading,
  ) {}

  /** What `owner` keeps in this scope. */
  recall(owner: object): unknown {
    return this.slots?.get(owner);
  }

  keep(owner: object, value: unknown): void {
    this.slots ??= new Map();
    this.slots.set(owner, value);
  }
}

/** What a subscription's stream hands to the executor, which makes it the `rootValue` of that event's resolvers. */
export class ScopedEvent {
  constructor(
    readonly scope: Scope,
    readonly value: unknown,
  ) {}
}

/** A scope, or the `info` that leads to one. Most fields never need theirs, so finding it is put off. */
export type ScopeSource = Scope | GraphQLResolveInfo;

// Every executor makes `variableValues` anew for each query or mutation, whatever becomes of the context. A slot on it
// costs far less than a WeakMap entry. Subscription events may share it, so they carry their scope themselves.
const SCOPES = Symbol('scopes');
type ScopeHolder = { [SCOPES]?: Map<string | number, Scope> };

/** Makes `scope` the one that the fields below this root field find. */
export function attachScope(info: GraphQLResolveInfo, scope: Scope): void {
  // The slot is ours, so graphql's type does not know it.
  const holder = info.variableValues as ScopeHolder;
  holder[SCOPES] ??= new Map();
  holder[SCOPES].set(info.path.key, scope);
}

export function findScope(source: ScopeSource): Scope | undefined {
  if (source instanceof Scope) return source;
  if (source.rootValue instanceof ScopedEvent) return source.rootValue.scope;
  let path = source.path;
  while (path.prev) path = path.prev;
  return (source.variableValues as ScopeHolder)[SCOPES]?.get(path.key);
}

export function scopeOf(source: ScopeSource): Scope {
  const scope = findScope(source);
  if (scope) return scope;
  throw new Error(
    "This field was reached through a root field that is not the model's, so no authorizer has admitted it.",
  );
}
