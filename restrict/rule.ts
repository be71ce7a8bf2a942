import { isClass, isObject } from '../core/language/classes.js';
import { after, isPromise, type MaybePromise } from '../core/language/maybe-async.js';
import type { Scope } from '../core/request/scope.js';
import type { RestrictType, RestrictTypeFactory } from './restrict.js';

export type Restriction = RestrictType<unknown>;

/** What judges rows: a rule as it was written, or one that knows the table of its rows. */
export interface Judging {
  /** The class or the object that `@Restrict` named. */
  readonly given: object;
  within(scope: Scope): MaybePromise<Restriction>;
}

/** One restriction factory in one build, however many classes name it. */
export class Rule implements Judging {
  constructor(
    readonly given: object,
    public factory: MaybePromise<RestrictTypeFactory<unknown>>,
  ) {
    // A failure shows where the factory is awaited: in the build, or in each field that needs it.
    if (isPromise(factory)) factory.then((ready) => (this.factory = ready), ignore);
  }

  /** This scope's restriction. The factory is asked once between writes, and a failure is remembered like an answer. */
  within(scope: Scope): MaybePromise<Restriction> {
    // Only `create` below writes this slot.
    return (scope.recall(this) as MaybePromise<Restriction> | undefined) ?? this.create(scope);
  }

  /** How messages name it. */
  get name(): string {
    return isClass(this.given) ? this.given.name : 'An inline rule';
  }

  /** Whether its `create` has answered in this scope. */
  isMade(scope: Scope): boolean {
    const kept = scope.recall(this);
    return kept !== undefined && !isPromise(kept);
  }

  private create(scope: Scope): MaybePromise<Restriction> {
    const { factory } = this;
    try {
      return isPromise(factory) ? this.createLater(factory, scope) : this.ask(factory, scope);
    } catch (error) {
      return this.remember(new Failing(error), scope);
    }
  }

  private ask(factory: RestrictTypeFactory<unknown>, scope: Scope): MaybePromise<Restriction> {
    const created = factory.create(scope.root.askedBy(this));
    return isPromise(created) ? this.rememberLater(created, scope) : this.remember(created, scope);
  }

  private remember(restriction: Restriction, scope: Scope): Restriction {
    scope.keep(this, this.checked(restriction));
    return restriction;
  }

  private checked(restriction: Restriction): Restriction {
    if (!isObject(restriction) || typeof restriction.allow !== 'function')
      throw new TypeError(
        `${isClass(this.given) ? this.given.name : "A restriction's factory"}: create must return an object with allow(entity).`,
      );
    return restriction;
  }

  // These two are apart, so that a rule which answers at once costs no closure.
  private createLater(factory: PromiseLike<RestrictTypeFactory<unknown>>, scope: Scope): MaybePromise<Restriction> {
    const pending = after(factory, (ready) => this.ask(ready, scope));
    scope.keep(this, pending);
    return pending;
  }

  private rememberLater(created: PromiseLike<Restriction>, scope: Scope): MaybePromise<Restriction> {
    // One that a write has overtaken serves only those who asked before it.
    const pending: MaybePromise<Restriction> = after(created, (restriction) =>
      scope.recall(this) === pending ? this.remember(restriction, scope) : this.checked(restriction),
    );
    scope.keep(this, pending);
    return pending;
  }
}

/** A factory's failure, remembered as a restriction that fails whatever it is asked. */
class Failing implements Restriction {
  constructor(readonly error: unknown) {}

  allow(): never {
    throw this.error;
  }
}

/** The restriction, unless its factory threw. */
export function madeWell(restriction: Restriction): Restriction {
  if (restriction instanceof Failing) throw restriction.error;
  return restriction;
}

function ignore(): void {}
