import { isClass, isObject } from '../core/classes.js';
import { after, isPromise, type MaybePromise } from '../core/maybe-async.js';
import type { Scope } from '../core/scope.js';
import type { RestrictType, RestrictTypeFactory } from './restrict.js';

export type Restriction = RestrictType<unknown>;

/** One restriction factory in one build, however many classes name it. */
export class Rule {
  /** @param given The class or the object that `@Restrict` named. */
  constructor(
    readonly given: object,
    public factory: MaybePromise<RestrictTypeFactory<unknown>>,
  ) {
    // A failure shows where the factory is awaited: in the build, or in each field that needs it.
    if (isPromise(factory)) factory.then((ready) => (this.factory = ready), ignore);
  }

  /** This scope's restriction. The factory is asked once, and a failure is remembered like an answer. */
  within(scope: Scope): MaybePromise<Restriction> {
    // Only `create` below writes this slot.
    return (scope.recall(this) as MaybePromise<Restriction> | undefined) ?? this.create(scope);
  }

  private create(scope: Scope): MaybePromise<Restriction> {
    const remember = (restriction: Restriction): Restriction => {
      if (!isObject(restriction) || typeof restriction.allow !== 'function') {
        const name = isClass(this.given) ? this.given.name : "A restriction's factory";
        throw new TypeError(`${name}: create must return an object with allow(entity).`);
      }
      scope.keep(this, restriction);
      return restriction;
    };
    let created: MaybePromise<Restriction>;
    try {
      created = after(this.factory, (factory) => after(factory.create(scope.root), remember));
    } catch (error) {
      created = remember(failing(error));
    }
    if (isPromise(created)) scope.keep(this, created);
    return created;
  }
}

function failing(error: unknown): Restriction {
  return {
    allow() {
      throw error;
    },
  };
}

function ignore(): void {}
