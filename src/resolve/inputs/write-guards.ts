import { isObject } from '../../../core/language/classes.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { after, mapAll } from '../../../core/language/maybe-async.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { InputFieldModel, InputValueModel, MarkRef } from '../../../core/model/model.js';
import { innermost } from '../../../core/model/model.js';
import type { DataFetchingEnvironment } from '../../../core/request/data-fetching-environment.js';
import type { Fetch } from '../../../core/request/environment.js';
import { forbidden } from '../../../core/request/request-errors.js';
import type { Wrap } from '../../../directives/chain.js';
import type { DataFetcher } from '../../../directives/wrapper.js';
import { someInput } from './reachable.js';
import { isSame } from './sameness.js';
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
  before(args: readonly InputValueModel[], fetch: Fetch): Fetch {
    const admit = this.of(args);
    return admit ? (env) => after(admit(env.args, env), () => fetch(env)) : fetch;
  }

  of(
    args: readonly InputValueModel[],
  ): ((values: Values, env: DataFetchingEnvironment) => MaybePromise<unknown>) | undefined {
    if (!someInput(this.linked, args, (each) => 'writeGuards' in each)) return undefined;
    return (values, env) => {
      // A wrapper is asked about the member, and not about each row of a list that names it.
      const named = new Map<readonly MarkRef[], unknown>();
      this.collect(args, values, named);
      return mapAll([...named], ([guards, value]) => this.ask(guards, value, env));
    };
  }

  private collect(fields: readonly Named[], values: unknown, named: Map<readonly MarkRef[], unknown>): void {
    if (Array.isArray(values)) for (const item of values) this.collect(fields, item, named);
    else if (isObject(values)) {
      for (const field of fields) {
        const value = own(values, field.name);
        if (value === undefined) continue;
        // graphql has filled in the default, which any client may have.
        const isDefault = field.default !== undefined && isSame(value, field.default);
        if ('writeGuards' in field && field.writeGuards && !isDefault) named.set(field.writeGuards, value);
        const type = this.linked.type(innermost(field.type).name);
        if (type?.kind === 'input' || type?.kind === 'oneOf') this.collect(type.fields, value, named);
      }
    }
  }

  /** Throws `FORBIDDEN` unless the wrappers call their fetcher, which gives `value`. What they return is dropped. */
  ask(guards: readonly MarkRef[], value: unknown, env: DataFetchingEnvironment): MaybePromise<void> {
    let isAdmitted = false;
    const fetcher = guards.reduceRight<DataFetcher>(
      (inner, ref) => (given) => this.wrapOf(ref)(given, inner),
      () => {
        isAdmitted = true;
        return value;
      },
    );
    return after(fetcher(env), () => {
      if (!isAdmitted) throw forbidden();
    });
  }
}
