import type { GraphQLResolveInfo } from 'graphql';
import { isClass, isData } from '../core/language/classes.js';
import { isPromise } from '../core/language/maybe-async.js';
import type { Operation } from '../core/model/model.js';
import type { Scope } from '../core/request/scope.js';
import type { RowOperation } from '../core/values/where.js';
import type { Check } from './rule-book.js';
import { passes } from './verdicts.js';

/** Why a field answered `FORBIDDEN`. Clients never see it. */
export interface Denial {
  /** The name of the authorizer's or the rule's class. */
  readonly guard: string;
  /** The class of the row, if a rule refused. */
  readonly type: string | undefined;
  /** What was to be done with that row. For an authorizer, the kind of the GraphQL operation. */
  readonly operation: RowOperation | Operation;
  /** The field, as `Type.field`. */
  readonly coordinate: string;
}

/** What a rule has made null: a row that was looked up by key, or one `member` of a row. */
export type Hiding = Denial & { readonly member?: string };

/** Tells a build's listeners what its guards have refused. Nothing is worked out unless one listens. */
export class Denials {
  constructor(
    readonly onDenied: ((denial: Denial) => void) | undefined,
    readonly onHidden: ((hiding: Hiding) => void) | undefined,
  ) {}

  tell(
    info: GraphQLResolveInfo,
    denial: Omit<Hiding, 'coordinate'>,
    listener: Denials['onHidden'] = this.onDenied,
  ): void {
    try {
      const told: unknown = listener?.({ ...denial, coordinate: `${info.parentType.name}.${info.fieldName}` });
      if (isPromise(told)) told.then(undefined, console.error);
    } catch (error) {
      // A failing listener must not change the answer.
      console.error(error);
    }
  }

  /** Asks the checks again one by one, and tells of the first that refuses the row. */
  async trace(
    info: GraphQLResolveInfo,
    scope: Scope,
    {
      type,
      operation,
      row,
      checks,
    }: Pick<Denial, 'type' | 'operation'> & { readonly row: unknown; readonly checks: readonly Check[] },
    listener = this.onDenied,
  ): Promise<void> {
    for (const check of listener ? checks : []) {
      if (await passes(row, [check], 0, scope)) continue;
      return this.tell(info, { guard: guardNameOf(check.rule.given), type, operation }, listener);
    }
  }
}

export function guardNameOf(given: object): string {
  if (isClass(given)) return given.name;
  return isData(given) ? 'An inline rule' : given.constructor.name;
}
