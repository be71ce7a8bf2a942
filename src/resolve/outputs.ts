import { isObject } from '../../core/classes.js';
import type { LinkedModel } from '../../core/linked-model.js';
import { after, isPromise, type MaybePromise, mapAll } from '../../core/maybe-async.js';
import type { ListRef, NamedRef, TypeRef } from '../../core/model.js';
import { asError, forbidden } from '../../core/request-errors.js';
import type { ScopeSource } from '../../core/scope.js';
import { Judge } from '../../restrict/judge.js';
import type { RuleBook } from '../../restrict/rule-book.js';

/** Takes what the code returned to what the client may see. It may return a promise. */
export type Present = (value: unknown, scope: ScopeSource) => unknown;

/** Makes the last step of each field: promises are settled, and restrictions applied. */
export class Outputs {
  private readonly judges = new Map<string, Judge>();

  constructor(
    private readonly linked: LinkedModel,
    private readonly book: RuleBook,
  ) {}

  /** For a field, where a denied entity is null or an error. Undefined when there is nothing to do. */
  ofField(ref: TypeRef): Present | undefined {
    return this.of(ref, ref.nullable ? () => null : refuse);
  }

  /** @param denied Gives the result for a denied entity that is in no list. */
  of(ref: TypeRef, denied: () => unknown): Present | undefined {
    const present = ref.kind === 'list' ? this.list(ref) : this.single(ref, denied);
    if (!present) return undefined;
    const settled: Present = (value, scope) => (value === null || value === undefined ? value : present(value, scope));
    return (value, scope) =>
      isPromise(value) ? Promise.resolve(value).then((ready) => settled(ready, scope)) : settled(value, scope);
  }

  private single(ref: NamedRef, denied: () => unknown): Present | undefined {
    const judge = this.judgeOf(ref);
    if (!judge) return undefined;
    return (value, scope) => {
      const verdict = judge.allows(value, scope);
      if (verdict === true) return value;
      return after(verdict, (allowed) => (allowed ? value : denied()));
    };
  }

  private list(ref: ListRef): Present | undefined {
    const judge = ref.of.kind === 'named' ? this.judgeOf(ref.of) : undefined;
    const inner = ref.of.kind === 'list' ? this.of(ref.of, refuse) : undefined;
    if (!judge && !inner && !ref.collection && !ref.of.promise) return undefined;
    return (value, scope) => {
      if (value instanceof Error) return value;
      return after(itemsOf(value), (items) => {
        if (judge) return judge.keep(items, scope);
        return inner ? mapAll(items, (item) => inner(item, scope)) : items;
      });
    };
  }

  /** Any object type needs one, even without rules of its own: a value's real class may have some. */
  private judgeOf({ name }: NamedRef): Judge | undefined {
    const kind = this.linked.type(name)?.kind;
    if (kind !== 'object' && kind !== 'interface' && kind !== 'union') return undefined;
    if (!this.judges.has(name)) this.judges.set(name, new Judge(this.book, name));
    return this.judges.get(name);
  }
}

function refuse(): never {
  throw forbidden();
}

/**
 * A list's items in an array of our own, so that nothing can be added once they are judged. A rejected item becomes an
 * `Error`, which graphql reports at that position. What is not iterable is refused, since some executors would stream it.
 */
function itemsOf(list: unknown): MaybePromise<unknown[]> {
  if (!isIterable(list)) throw new TypeError('A list field must return an array or another iterable.');
  const items = Array.isArray(list) ? list.slice() : Array.from(list);
  if (!items.some(isPromise)) return items;
  return Promise.all(items.map((item) => (isPromise(item) ? Promise.resolve(item).catch(asError) : item)));
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && typeof value[Symbol.iterator] === 'function';
}
