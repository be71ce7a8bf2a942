import { isObject } from '../../../core/language/classes.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { after, mapAll } from '../../../core/language/maybe-async.js';
import { guardsArgument } from '../../../core/marks/marks.js';
import type { InputFieldModel, InputValueModel, MarkRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import { atIndex } from '../../../core/request/blame.js';
import type { DataFetchingEnvironment } from '../../../core/request/data-fetching-environment.js';
import type { Fetch } from '../../../core/request/environment.js';
import { forbidden } from '../../../core/request/request-errors.js';
import type { Wrap } from '../../../directives/chain.js';
import type { DataFetcher } from '../../../directives/wrapper.js';
import type { Form } from './forms.js';
import { someInput } from './reachable.js';
import { isDefault, isSame } from './sameness.js';
import type { Values } from './values.js';
import { own } from './values.js';

type Named = InputValueModel | InputFieldModel;

/** Asks the wrappers of each `@Field({ write: true })` member that an input names. */
export class WriteGuards {
  constructor(
    private readonly linked: LinkedModel,
    private readonly wrapOf: (ref: MarkRef) => Wrap,
  ) {}

  /** Runs `fetch` only once they have all called their fetchers. It is `fetch` itself when no argument has such a member. */
  before(args: readonly InputValueModel[], fetch: Fetch, form?: Form): Fetch {
    const admit = this.of(args, form);
    return admit ? (env) => after(admit(env.args, env), () => fetch(env)) : fetch;
  }

  of(
    args: readonly InputValueModel[],
    form?: Form,
  ): ((values: Values, env: DataFetchingEnvironment) => MaybePromise<unknown>) | undefined {
    if (!someInput(this.linked, args, 'writeGuards')) return undefined;
    return (values, env) => {
      const named = new Map<readonly MarkRef[], Map<unknown, number | undefined>>();
      this.collect(args, values, named, undefined);
      const questions = [...named].flatMap(([guards, each]) =>
        [...each].map(([value, index]) => ({ guards, value, index })),
      );
      if (!form?.isBulk) return mapAll(questions, ({ guards, value }) => this.ask(guards, value, env));
      const asking = questions
        .sort((a, b) => Number(a.index) - Number(b.index))
        .map(({ guards, value, index }) =>
          (async () => this.ask(guards, value, env))().catch((error) => Promise.reject(atIndex(error, index))),
        );
      return Promise.allSettled(asking).then(() => Promise.all(asking));
    };
  }

  /** @param named Gets each distinct value of each guarded member, with the place of the first row that has it. */
  private collect(
    fields: readonly Named[],
    values: unknown,
    named: Map<readonly MarkRef[], Map<unknown, number | undefined>>,
    index: number | undefined,
  ): void {
    if (Array.isArray(values))
      for (const [place, item] of values.entries()) this.collect(fields, item, named, index ?? place);
    else if (isObject(values)) {
      for (const field of fields) {
        const value = own(values, field.name);
        if (value === undefined) continue;
        if ('writeGuards' in field && field.writeGuards && !isDefault(field, value)) {
          const known = named.get(field.writeGuards) ?? new Map();
          if (!known.has(value)) named.set(field.writeGuards, known.set(value, index));
        }
        const type = this.linked.type(innermost(field.type).name);
        if (type?.kind === 'input' || type?.kind === 'oneOf') this.collect(type.fields, value, named, index);
      }
    }
  }

  /**
   * Throws `FORBIDDEN` unless the wrappers call their fetcher, which gives `value`. The call goes on with what the client sent, so an
   * argument's wrapper that wants anything else refuses. What a member's wrapper returns is for its readers, and is dropped.
   */
  ask(guards: readonly MarkRef[], value: unknown, env: DataFetchingEnvironment): MaybePromise<void> {
    let isAdmitted = false;
    let isRewritten = false;
    const wrapOf = (ref: MarkRef): Wrap =>
      guardsArgument(this.linked.mark(ref))
        ? noticingRewrites(this.wrapOf(ref), () => {
            isRewritten = true;
          })
        : this.wrapOf(ref);
    const fetcher = guards.reduceRight<DataFetcher>(
      (inner, ref) => (given) => wrapOf(ref)(given, inner),
      () => {
        isAdmitted = true;
        return value;
      },
    );
    return after(fetcher(env), () => {
      if (!isAdmitted) throw forbidden();
      if (isRewritten) throw forbidden();
    });
  }
}

/** Calls `notice` if the wrapper passes on other arguments than it got, or returns something else than its fetcher gave. */
function noticingRewrites(wrap: Wrap, notice: () => void): Wrap {
  return (env, fetcher) => {
    let fetched: unknown;
    const watched: DataFetcher = (given) => {
      if (!isSame({ ...given.args }, { ...env.args })) notice();
      return after(fetcher(given), (value) => {
        fetched = value;
        return value;
      });
    };
    return after(wrap(env, watched), (result) => {
      if (!isSame(result, fetched)) notice();
      return result;
    });
  };
}
