import type { GraphQLResolveInfo } from 'graphql';
import type { Class } from '../language/classes.js';
import type { RowOperation } from '../values/where.js';
import type { DataFetchingEnvironment } from './data-fetching-environment.js';
import type { Provisions } from './provisions.js';

/** How a scope reaches its build. `asker` is the rule whose `create` is asking, if one is. */
export interface Services {
  load(type: Class<unknown>, key: unknown, scope: Scope): Promise<unknown>;
  condition(type: Class<unknown>, operation: RowOperation, scope: Scope, asker?: object): Promise<unknown>;
  check(type: Class<unknown>, row: object, operation: RowOperation, scope: Scope, asker?: object): Promise<void>;
  allows(type: Class<unknown>, row: object, operation: RowOperation, scope: Scope, asker?: object): Promise<boolean>;
  /** Tells the build's listener that an authorizer has refused a field. */
  refused(authorizer: object, info: GraphQLResolveInfo): void;
  /** An instance of `type` that the build supplies, as it does its `Database`. */
  supply(type: Class<unknown>, scope: Scope): unknown;
  /** Drops what a write may have outdated: the rows that were loaded, and with tables, the rules that were made. */
  renew(scope: Scope): void;
}

/** An environment as this package's own code sees it. */
export interface ScopedEnvironment extends DataFetchingEnvironment {
  readonly scope: Scope;
  /** Whether the arguments are still the client's. */
  readonly isOriginal: boolean;
  withArgs(args: Readonly<Record<string, unknown>>): ScopedEnvironment;
  /** Like `get`, but undefined when there is none. */
  find<T>(type: Class<T>): T | undefined;
  /** The root environment of a new scope with the same caller, in which rules are made and rows are loaded afresh. */
  afresh(): ScopedEnvironment;
  /** The same environment, for the `create` of one rule. */
  askedBy(rule: object): ScopedEnvironment;
}

/**
 * One root field of one operation, or one event of a subscription. All state of a request lives here. Fields below it
 * that provide values get a narrower scope, so that no restriction, loader or batch serves two tenants.
 */
export class Scope {
  /** The authorizer that admitted the root field. */
  admittedBy: object | undefined;
  /** What `root` can be asked for, the first choice last. */
  provided: readonly object[] | undefined;
  /** How many of those its authorizer has provided. They come first. */
  providedByAuthorizer = 0;
  /** In a narrower scope: those of them that fields below the root field have provided. */
  providedBelow: readonly object[] | undefined;
  /** The classes that a rule has asked for, and got the root field's instance of. */
  askedByRules: Set<Class<unknown>> | undefined;
  /** The `Database` that is bound to its transaction, if it has one. */
  database: unknown;
  provisions: Provisions<Scope> | undefined;
  /** Whether any field below the root field has made a promise. */
  isWaiting = false;
  /** Its root field's key in the response, and the scope of the root field before. */
  key: string | number | undefined;
  previous: Scope | undefined;
  /** Under `_entities` and `nodes`, the scope of each item, which those of one type and tenant share. */
  positions: readonly (Scope | undefined)[] | undefined;
  /** A scope keeps few things, and a `Map` would cost as much as a small compiled query. */
  private slots: Slot | undefined;

  /** @param root The root field's environment, as the authorizer saw it. */
  constructor(
    readonly root: ScopedEnvironment,
    readonly services: Services,
    /** The root field's own scope, if this is a narrower one. */
    readonly wider?: Scope,
  ) {}

  /** What `owner` keeps in this scope. */
  recall(owner: object): unknown {
    return this.slotOf(owner)?.value;
  }

  keep(owner: object, value: unknown): void {
    const slot = this.slotOf(owner);
    if (slot) slot.value = value;
    else this.slots = { owner, value, next: this.slots };
  }

  /** Drops what these owners keep. */
  forget(isOutdated: (owner: object) => boolean): void {
    for (let slot = this.slots; slot !== undefined; slot = slot.next)
      if (isOutdated(slot.owner)) slot.value = undefined;
  }

  /** Keeps what these owners keep in another scope. */
  inherit(other: Scope, isShared: (owner: object) => boolean): void {
    for (let slot = other.slots; slot !== undefined; slot = slot.next)
      if (isShared(slot.owner)) this.keep(slot.owner, slot.value);
  }

  private slotOf(owner: object): Slot | undefined {
    let slot = this.slots;
    while (slot !== undefined && slot.owner !== owner) slot = slot.next;
    return slot;
  }
}

interface Slot {
  readonly owner: object;
  value: unknown;
  readonly next: Slot | undefined;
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
type ScopeHolder = { [SCOPES]?: Scope };

/** Makes `scope` the one that the fields below this root field find. */
export function attachScope(info: GraphQLResolveInfo, scope: Scope): void {
  // The slot is ours, so graphql's type does not know it.
  const holder = info.variableValues as ScopeHolder;
  scope.key = info.path.key;
  scope.previous = holder[SCOPES];
  holder[SCOPES] = scope;
}

/** The scope of the root field or the event. */
export function findScope(source: ScopeSource): Scope | undefined {
  if (!('path' in source)) return source;
  let scope = (source.variableValues as ScopeHolder)[SCOPES];
  if (scope === undefined) return source.rootValue instanceof ScopedEvent ? source.rootValue.scope : undefined;
  let path = source.path;
  let position: string | number | undefined;
  for (; path.prev !== undefined; path = path.prev) position = path.key;
  while (scope !== undefined && scope.key !== path.key) scope = scope.previous;
  return scope?.positions && typeof position === 'number' ? scope.positions[position] : scope;
}

/** The scope that keeps what all the root fields of an operation share. Each event of a subscription is its own. */
export function firstScopeOf(scope: Scope): Scope {
  let first = scope.wider ?? scope;
  while (first.previous) first = first.previous;
  return first;
}

/** The scope that serves a field's restrictions, loaders and converters. */
export function scopeOf(source: ScopeSource): Scope {
  const scope = rootScopeOf(source);
  return (scope.provisions && 'path' in source && scope.provisions.scopeAt(source.path)) || scope;
}

export function rootScopeOf(source: ScopeSource): Scope {
  const scope = findScope(source);
  if (scope) return scope;
  throw new Error(
    "This field was reached through a root field that is not the model's, so no authorizer has admitted it.",
  );
}
