import type { GraphQLResolveInfo } from 'graphql';
import { type Class, isObject } from '../language/classes.js';
import type { RowOperation, Where } from '../values/where.js';
import { derived } from './derived.js';
import { executionOf } from './execution.js';
import { Likeness } from './likeness.js';
import { Provisions } from './provisions.js';
import type { ScopedEnvironment, Services } from './scope.js';
import { rootScopeOf, Scope } from './scope.js';

/** One step of fetching a field. */
export type Fetch = (env: Environment) => unknown;

export class Environment implements ScopedEnvironment {
  /** The scope that this opened, or else that of its root field. */
  #scope: Scope | undefined;
  #asker: object | undefined;
  isOriginal = true;

  constructor(
    readonly source: unknown,
    readonly args: Readonly<Record<string, unknown>>,
    readonly context: unknown,
    readonly info: GraphQLResolveInfo,
  ) {}

  get scope(): Scope {
    const { home } = this;
    return (home.provisions && !this.isRoot && home.provisions.scopeAt(this.info.path)) || home;
  }

  private get home(): Scope {
    this.#scope ??= rootScopeOf(this.info);
    return this.#scope;
  }

  /** Makes this the root environment of a new scope. */
  openScope(services: Services, wider?: Scope): Scope {
    this.#scope = new Scope(this, services, wider);
    return this.#scope;
  }

  /** The root environment of one event of this subscription: a new scope that keeps only what was provided, from `first` on. */
  forEvent(first = 0): Environment {
    return reopened(this.home, first === 0 ? this.home.provided : this.home.provided?.slice(first));
  }

  get<T>(type: Class<T>): T {
    const found = this.find(type);
    if (found !== undefined) return found;
    const held = isObject(this.context) ? [this.context, ...Object.values(this.context)] : [];
    const remedy = held.some((value) => isObject(value) && value.constructor?.name === type.name)
      ? 'The context holds one of a second class with that name. Build the model from the same files that the application imports: compiled code needs the compiled tree.'
      : 'Pass an instance as the context value or as a property of it, or call env.provide(instance) in an authorizer or wrapper.';
    throw new Error(`No ${type.name} is available. ${remedy}`);
  }

  /** A field sees what it and the fields above it have provided, the nearest first, and nothing of its siblings'. */
  find<T>(type: Class<T>): T | undefined {
    const { home } = this;
    const nearer = home.provisions && !this.isRoot ? latest(home.provisions.along(this.info.path), type) : undefined;
    const provided = nearer ?? latest(home.provided, type);
    if (this.#asker && provided) {
      requireAlike(type, provided, latest(home.providedBelow, type));
      home.askedByRules = (home.askedByRules ?? new Set()).add(type);
    }
    // Whatever is supplied as a `type` is one.
    const supplied = provided ?? (home.services.supply(type, home) as T | undefined);
    return (
      supplied ??
      (this.context instanceof type ? this.context : propertyOf(this.context, type)) ??
      derived(type, this.scope, this.#asker)
    );
  }

  provide(instance: object): void {
    if (!isObject(instance) || instance instanceof Promise) {
      throw new TypeError('env.provide takes an instance of a class. If it comes from a promise, await it first.');
    }
    const scope = this.home;
    // A new list, since events share the one that their subscription was opened with.
    if (this.isRoot) scope.provided = [...(scope.provided ?? []), instance];
    else {
      for (const type of scope.askedByRules ?? [])
        if (instance instanceof type) requireAlike(type, latest(scope.provided, type), instance);
      // The root field's own come last, and so decide for every rule that asks for their class.
      scope.provisions ??= new Provisions((below) =>
        Object.assign(reopened(scope, [...below, ...(scope.provided ?? [])], scope).scope, { providedBelow: below }),
      );
      scope.provisions.add(this.info.path, instance);
    }
  }

  private get isRoot(): boolean {
    return this.info === this.home.root.info;
  }

  withArgs(args: Readonly<Record<string, unknown>>): Environment {
    const env = new Environment(this.source, args, this.context, this.info);
    env.#scope = this.#scope;
    env.isOriginal = false;
    return env;
  }

  load<T>(type: Class<T>, key: unknown): Promise<T | undefined> {
    // The loader that is found is the one that returns T.
    return this.scope.services.load(type, key, this.scope) as Promise<T | undefined>;
  }

  afresh(): Environment {
    const { scope } = this;
    return reopened(scope, scope.provided, scope.wider ?? scope);
  }

  askedBy(rule: object): Environment {
    const env = new Environment(this.source, this.args, this.context, this.info);
    env.#scope = this.#scope;
    env.#asker = rule;
    return env;
  }

  condition<T>(type: Class<T>, operation: RowOperation = 'read'): Promise<Where<T>> {
    // The rules of T are conditions on T.
    return this.scope.services.condition(type, operation, this.scope, this.#asker) as Promise<Where<T>>;
  }

  check(type: Class<unknown>, row: object, operation: RowOperation = 'read'): Promise<void> {
    return this.scope.services.check(type, row, operation, this.scope, this.#asker);
  }

  allows(type: Class<unknown>, row: object, operation: RowOperation = 'read'): Promise<boolean> {
    return this.scope.services.allows(type, row, operation, this.scope, this.#asker);
  }

  addExtension(key: string, value: unknown): void {
    // A value that is no JSON must fail this field, and not the whole response.
    JSON.stringify(value);
    executionOf(this.info)?.extensions.set(key, value);
  }
}

/** The root environment of a new scope, which has this one's root field and admission, and nothing that it kept. */
function reopened(
  { root, services, admittedBy, database, providedBelow }: Scope,
  provided: readonly object[] | undefined,
  wider?: Scope,
): Environment {
  const env = new Environment(root.source, root.args, root.context, root.info);
  Object.assign(env.openScope(services, wider), { admittedBy, provided, database, providedBelow });
  return env;
}

/** Rules keep the root field's instance, while wrappers get the nearest. One tenant's rows would be shown under another's role. */
function requireAlike(type: Class<unknown>, ofRoot: unknown, ofField: unknown): void {
  if (!isObject(ofRoot) || !isObject(ofField) || ofRoot === ofField) return;
  const likeness = new Likeness();
  if (likeness.of(ofRoot) !== likeness.of(ofField))
    throw new Error(
      `A rule uses the root field's ${type.name}, and a field below it provides another. Provide that class at the root or below it, and not in both places.`,
    );
}

function latest<T>(instances: readonly object[] | undefined, type: Class<T>): T | undefined {
  return instances?.findLast((instance): instance is object & T => instance instanceof type);
}

function propertyOf<T>(context: unknown, type: Class<T>): T | undefined {
  if (!isObject(context)) return undefined;
  let found: T | undefined;
  // `in` also sees inherited properties, since some servers extend the context through its prototype.
  for (const key in context) {
    const value = context[key];
    if (!(value instanceof type) || value === found) continue;
    // Choosing between two viewers by key order would be a guess about access.
    if (found !== undefined) {
      throw new Error(`The context holds more than one ${type.name}. Keep one, or choose with env.provide(instance).`);
    }
    found = value;
  }
  return found;
}
