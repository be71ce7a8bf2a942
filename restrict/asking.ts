import type { GraphQLResolveInfo } from 'graphql';
import type { Class } from '../core/language/classes.js';
import { classesBehind, isClass, isObject, lineageOf } from '../core/language/classes.js';
import type { MaybePromise } from '../core/language/maybe-async.js';
import { isPromise, mapAll } from '../core/language/maybe-async.js';
import { standInFor } from '../core/language/stand-in.js';
import { forbidden } from '../core/request/request-errors.js';
import type { Scope } from '../core/request/scope.js';
import type { RowOperation } from '../core/values/where.js';
import { WRITE_OPERATIONS } from '../core/values/where.js';
import { copyOfWhere, isOperatorWord } from './conditions.js';
import type { Denials } from './denials.js';
import { madeWell, Rule } from './rule.js';
import type { Check, Moment, RuleBook } from './rule-book.js';
import { passes } from './verdicts.js';
import { conditionOf } from './where.js';

/** What `env.condition` and `env.check` ask of a build's rules. */
export class Asking {
  /** By a row's prototype, since a bulk write asks about thousands alike. */
  private readonly known = new WeakMap<object, Partial<Record<Moment, readonly Check[]>>>();

  constructor(
    private readonly book: RuleBook,
    private readonly denials: Denials,
  ) {}

  async condition(type: Class, operation: RowOperation, scope: Scope, asker?: object): Promise<unknown> {
    const rules = this.rulesFor(type, operation, scope, asker);
    const restrictions = await mapAll(rules, (rule) => rule.within(scope));
    const parts = restrictions.map((restriction, index) => {
      if (conditionOf(madeWell(restriction)) === undefined) throw noCondition(rules[index], type, 'env.condition');
      // The caller may change its copy, as ORMs do.
      return copyOfWhere(Reflect.get(restriction, 'condition'));
    });
    return parts.length === 1 && isObject(parts[0]) && !Object.keys(parts[0]).some(isOperatorWord)
      ? parts[0]
      : { AND: parts };
  }

  async check(type: Class, row: object, operation: RowOperation, scope: Scope, asker?: object): Promise<void> {
    if (await this.verdict(type, row, operation, scope, asker)) return;
    if (isObject(row)) await this.trace(type, row, operation, scope, scope.root.info);
    throw forbidden();
  }

  async verdict(type: Class, row: object, operation: RowOperation, scope: Scope, asker?: object): Promise<boolean> {
    this.rulesFor(type, operation, scope, asker);
    if (isPromise(row))
      throw new TypeError('env.check takes a row, as env.allows does. If it comes from a promise, await it first.');
    return isObject(row) && this.book.permits(type, operation) && this.allows(type, row, momentsOf(operation), scope);
  }

  /** Tells which rule refuses a row. */
  trace(
    type: Class,
    row: object,
    operation: RowOperation,
    scope: Scope,
    info: GraphQLResolveInfo,
    listener?: Denials['onHidden'],
  ): Promise<void> {
    const checks = momentsOf(operation).flatMap((moment) => this.checksOf(type, row, moment));
    return this.denials.trace(info, scope, { type: type.name, operation, row, checks }, listener);
  }

  /** By the rules of `type`, and of the row's own class if that extends it. */
  allows(type: Class, row: object, moments: readonly Moment[], scope: Scope): MaybePromise<boolean> {
    const [only] = moments;
    const checks =
      only && moments.length === 1
        ? this.checksOf(type, row, only)
        : moments.flatMap((moment) => this.checksOf(type, row, moment));
    return passes(row, checks, 0, scope);
  }

  private checksOf(type: Class, row: object, moment: Moment): readonly Check[] {
    if (!(row instanceof type)) return this.checksOfClass(type, moment, standInFor([type]));
    const prototype = Object.getPrototypeOf(row);
    let known = this.known.get(prototype);
    if (!known) {
      known = {};
      this.known.set(prototype, known);
    }
    known[moment] ??= this.checksOfClass(classesBehind(prototype)[0] ?? type, moment);
    return known[moment];
  }

  private checksOfClass(type: Class, moment: Moment, standIn?: Check['standIn']): Check[] {
    const own = this.book.judgesOf(type, moment).map((rule) => ({ rule, standIn }));
    return [...this.book.checksLentTo(lineageOf(type), moment), ...own];
  }

  /** Notes that `asker` now waits for these rules, and throws if one of them waits for it. */
  private rulesFor(type: Class, operation: RowOperation, scope: Scope, asker: object | undefined): Rule[] {
    if (!isClass(type)) throw new TypeError('env.condition and env.check take a class.');
    const rulesAt = (moment: Moment): Rule[] => [
      ...this.book.rulesLentTo(lineageOf(type), moment),
      ...this.book.rulesOf(type, moment),
    ];
    const rules = [...new Set(momentsOf(operation).flatMap(rulesAt))];
    if (!(asker instanceof Rule) || asker.isMade(scope)) return rules;

    // Only this method fills the slot.
    const waits = (scope.recall(this) as Map<Rule, Rule[]> | undefined) ?? new Map<Rule, Rule[]>();
    scope.keep(this, waits);
    const awaited = new Set(rules);
    for (const rule of awaited) for (const next of waits.get(rule) ?? []) awaited.add(next);
    if (awaited.has(asker))
      throw new Error(
        `${asker.name} asks for the rules of ${type.name}, which wait for it. Spell out one of the conditions.`,
      );
    waits.set(asker, [...(waits.get(asker) ?? []), ...rules]);
    return rules;
  }
}

/** A write needs the read rules too. */
function momentsOf(operation: RowOperation): Moment[] {
  if (operation === 'read') return [operation];
  if (WRITE_OPERATIONS.includes(operation)) return ['read', operation];
  throw new TypeError("An operation is 'read', 'create', 'update' or 'delete'.");
}

export function noCondition(rule: Rule | undefined, type: Class, need: string): Error {
  return new Error(
    `${rule?.name}, a rule of ${type.name}, is no condition, which ${need} needs. Have its create return where({ ... }).`,
  );
}
