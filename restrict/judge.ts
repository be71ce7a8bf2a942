import { after, isPromise, type MaybePromise, mapAll } from '../core/maybe-async.js';
import { type Scope, type ScopeSource, scopeOf } from '../core/scope.js';
import type { Restriction, Rule } from './rule.js';
import type { Check, RuleBook, TypeClasses } from './rule-book.js';

/** The checks for all values with one prototype. */
interface Standing {
  readonly prototype: object | null;
  readonly checks: readonly Check[];
  /** With those of a `__typename` added. */
  readonly named: Map<readonly Check[], readonly Check[]>;
}

/**
 * Judges the values of one declared type, each by the rules of that type, of its real class and of its `__typename`.
 * Which rules apply is cached by prototype. A verdict never is.
 */
export class Judge {
  private readonly standings = new WeakMap<object, Standing>();
  private recent: Standing | undefined;

  /**
   * @param declared The name of a GraphQL type, or the classes of what a converter takes.
   * @param inspect Sees each prototype before its values are judged, and may refuse them all by throwing.
   */
  constructor(
    private readonly book: RuleBook,
    private readonly declared: string | TypeClasses,
    private readonly inspect?: (prototype: object | null) => void,
  ) {}

  /** Whether the caller may see `value`, which is neither null nor a promise. */
  allows(value: unknown, source: ScopeSource): MaybePromise<boolean> {
    const checks = this.checksOf(value);
    return checks.length === 0 || passes(value, checks, 0, scopeOf(source));
  }

  /** The items whose values the caller may see, in their order. Nulls stay. It may return `items` itself. */
  keep<T>(items: readonly T[], source: ScopeSource, valueIn: (item: T) => unknown): MaybePromise<readonly T[]> {
    const rules = new Set<Rule>();
    let previous: readonly Check[] | undefined;
    let mixed = false;
    for (const item of items) {
      const checks = this.checksOf(valueIn(item));
      if (checks === previous) continue;
      mixed = previous !== undefined;
      previous = checks;
      for (const check of checks) rules.add(check.rule);
    }
    let kept: MaybePromise<readonly T[]> = items;
    for (const rule of rules) {
      const shared = mixed ? undefined : previous?.find((check) => check.rule === rule);
      kept = after(kept, (remaining) =>
        after(this.verdicts(rule, shared, remaining.map(valueIn), scopeOf(source)), (verdicts) =>
          remaining.filter((_, index) => verdicts[index] === true),
        ),
      );
    }
    return kept;
  }

  /** One rule's answer for each value, true where it does not apply. `shared` is its check when all have the same. */
  private verdicts(
    rule: Rule,
    shared: Check | undefined,
    values: readonly unknown[],
    scope: Scope,
  ): MaybePromise<readonly unknown[]> {
    if (shared) return verdictsOn(shared.standIn ? values.map(shared.standIn) : values, rule, scope);
    const subjects: unknown[] = [];
    const positions = values.map((value) => {
      const check = this.checksOf(value).find((each) => each.rule === rule);
      return check && subjects.push(check.standIn ? check.standIn(value) : value) - 1;
    });
    return after(verdictsOn(subjects, rule, scope), (verdicts) =>
      positions.map((position) => position === undefined || verdicts[position]),
    );
  }

  private checksOf(value: unknown): readonly Check[] {
    if (value === null || value === undefined) return NO_CHECKS;
    const prototype: object | null = Object.getPrototypeOf(value);
    const standing = this.recent?.prototype === prototype ? this.recent : this.standingOf(prototype);
    // Any value that is not null has properties to read.
    const typename = (value as { __typename?: unknown }).__typename;
    if (typeof typename !== 'string') return standing.checks;

    const named = this.book.checksOfType(typename);
    let checks = standing.named.get(named);
    if (!checks) {
      checks = this.combine(prototype, named);
      standing.named.set(named, checks);
    }
    return checks;
  }

  private standingOf(prototype: object | null): Standing {
    let standing = this.standings.get(prototype ?? this);
    if (!standing) {
      this.inspect?.(prototype);
      standing = { prototype, checks: this.combine(prototype, NO_CHECKS), named: new Map() };
      this.standings.set(prototype ?? this, standing);
    }
    this.recent = standing;
    return standing;
  }

  /** Each rule once, seeing the value as the most exact class that has the rule. */
  private combine(prototype: object | null, named: readonly Check[]): readonly Check[] {
    // graphql reports an Error as a failed value, and never shows it as the declared type.
    const isError = prototype === Error.prototype || prototype instanceof Error;
    const { book, declared: type } = this;
    const declared = isError
      ? NO_CHECKS
      : typeof type === 'string'
        ? book.checksOfType(type)
        : book.checksOfClasses(type);
    const byRule = new Map<Rule, Check>();
    for (const check of [...declared, ...named, ...this.book.checksOfPrototype(prototype)])
      byRule.set(check.rule, check);
    return byRule.size === 0 ? NO_CHECKS : [...byRule.values()];
  }
}

const NO_CHECKS: readonly Check[] = [];

/** Asks the checks from `start` on, and stops at the first that does not answer `true`. */
function passes(value: unknown, checks: readonly Check[], start: number, scope: Scope): MaybePromise<boolean> {
  const check = checks[start];
  if (!check) return true;
  const restriction = check.rule.within(scope);
  if (isPromise(restriction)) return restriction.then(() => passes(value, checks, start, scope));
  const verdict = restriction.allow(check.standIn ? check.standIn(value) : value);
  if (verdict === true) return passes(value, checks, start + 1, scope);
  if (!isPromise(verdict)) return false;
  return Promise.resolve(verdict).then((settled) => settled === true && passes(value, checks, start + 1, scope));
}

function verdictsOn(subjects: readonly unknown[], rule: Rule, scope: Scope): MaybePromise<readonly unknown[]> {
  if (subjects.length === 0) return subjects;
  return after(rule.within(scope), (restriction: Restriction): MaybePromise<readonly unknown[]> => {
    if (!restriction.filter) return mapAll(subjects, (subject) => restriction.allow(subject));
    // The filter gets a copy, and its answer only selects: it cannot add, repeat or reorder.
    return after(restriction.filter([...subjects]), (answer) => {
      if (!Array.isArray(answer))
        throw new TypeError("A restriction's filter must return an array of the allowed entities.");
      const allowed = new Set(answer);
      return subjects.map((subject) => allowed.has(subject));
    });
  });
}
