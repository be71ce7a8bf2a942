import type { Where } from '../core/values/where.js';
import type { Condition } from './conditions.js';
import { parseCondition } from './conditions.js';
import { holdsFor } from './in-memory.js';
import type { RestrictType } from './restrict.js';

const PARSED = Symbol.for('graphql-model-builder.condition');

/** A restriction that is also data, and so can run inside the database. */
export interface ConditionRestriction<T> extends RestrictType<T> {
  readonly condition: Where<T>;
}

/**
 * A rule as a condition, which means the same in memory and in SQL. A `null` or `undefined` operand throws.
 *
 * @example
 * return where<Ticket>({ organisationId, OR: [{ isPrivate: false }, { ownerId: userId }] });
 */
export function where<T>(condition: Where<T>): ConditionRestriction<T> {
  const parsed = parseCondition(condition);
  const allow = (entity: T): boolean => holdsFor(parsed, entity) === true;
  const restriction = { condition, allow, [PARSED]: { parsed, allow } };
  return Object.freeze(restriction);
}

/** Undefined for any other restriction, and for a copy that has been given an `allow` or a `filter` of its own. */
export function conditionOf(restriction: RestrictType<unknown>): Condition | undefined {
  // Only `where` writes this key.
  const { [PARSED]: made } = restriction as { [PARSED]?: { parsed: Condition; allow: unknown } };
  return made?.allow === restriction.allow && !restriction.filter ? made.parsed : undefined;
}
