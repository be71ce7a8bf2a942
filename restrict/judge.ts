import { after, type MaybePromise } from '../core/language/maybe-async.js';
import { type Scope, type ScopeSource, scopeOf } from '../core/request/scope.js';
import type { Judging } from './rule.js';
import { Rule } from './rule.js';
import type { Check, RuleBook, TypeClasses } from './rule-book.js';
import { allowedAmong, passes } from './verdicts.js';

/** The checks for all values with one prototype. */
interface PrototypeChecks {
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
  private readonly byPrototype = new WeakMap<object, PrototypeChecks>();
  private recent: PrototypeChecks | undefined;

  /**
   * @param declared The name of a GraphQL type, or the classes of what a converter takes.
   * @param inspect Sees each prototype before its values are judged, and may refuse them all by throwing.
   * @param typeOf Names the type of a value without a `__typename`, as a union's tag does.
   */
  constructor(
    private readonly book: RuleBook,
    private readonly declared: string | TypeClasses,
    private readonly inspect?: (prototype: object | null) => void,
    private readonly typeOf?: (value: unknown) => unknown,
  ) {}

  /** Whether the caller may see `value`, which is neither null nor a promise. */
  allows(value: unknown, source: ScopeSource): MaybePromise<boolean> {
    const checks = this.checksOf(value);
    return checks.length === 0 || passes(value, checks, 0, scopeOf(source));
  }

  /** The items whose values the caller may see, in their order. Nulls stay. It may return `items` itself. */
  keep<T>(items: readonly T[], source: ScopeSource, valueIn: (item: T) => unknown): MaybePromise<readonly T[]> {
    const checks = this.sharedChecks(items, valueIn);
    if (checks === NO_CHECKS) return items;
    const scope = scopeOf(source);
    let kept: MaybePromise<readonly T[]> = items;
    if (checks)
      for (const check of checks) kept = after(kept, (remaining) => allowedAmong(remaining, valueIn, check, scope));
    else {
      const rules = new Set(items.flatMap((item) => this.checksOf(valueIn(item)).map(({ rule }) => rule)));
      for (const rule of rules) kept = after(kept, (remaining) => this.apply(rule, remaining, valueIn, scope));
    }
    return kept;
  }

  /** The checks of all the items, if they are the same, as in most lists. */
  private sharedChecks<T>(items: readonly T[], valueIn: (item: T) => unknown): readonly Check[] | undefined {
    let shared: readonly Check[] | undefined;
    for (const item of items) {
      const checks = this.checksOf(valueIn(item));
      if (shared !== undefined && checks !== shared) return undefined;
      shared = checks;
    }
    return shared ?? NO_CHECKS;
  }

  /** Removes what one rule denies, from a list in which it applies to some items only. */
  private apply<T>(
    rule: Judging,
    items: readonly T[],
    valueIn: (item: T) => unknown,
    scope: Scope,
  ): MaybePromise<readonly T[]> {
    const subject = items.flatMap((item, index) => {
      const check = this.checksOf(valueIn(item)).find((each) => each.rule === rule);
      return check ? { index, value: check.standIn ? check.standIn(valueIn(item)) : valueIn(item) } : [];
    });
    return after(
      allowedAmong(subject, ({ value }) => value, { rule }, scope),
      (allowed) => {
        const denied = new Set(subject.map(({ index }) => index));
        for (const { index } of allowed) denied.delete(index);
        return items.filter((_, index) => !denied.has(index));
      },
    );
  }

  private checksOf(value: unknown): readonly Check[] {
    if (value === null || value === undefined) return NO_CHECKS;
    // Any value that is not null has properties to read. Once it has read one, V8 knows the prototype without a call.
    const own = (value as { __typename?: unknown }).__typename;
    const prototype: object | null = Object.getPrototypeOf(value);
    const known = this.recent?.prototype === prototype ? this.recent : this.prototypeChecksOf(prototype);
    const typename = own ?? this.typeOf?.(value);
    return typeof typename === 'string' ? this.checksNamed(known, typename) : known.checks;
  }

  private checksNamed(known: PrototypeChecks, typename: string): readonly Check[] {
    const named = this.book.checksOfType(typename);
    let checks = known.named.get(named);
    if (!checks) {
      checks = this.combine(known.prototype, named);
      known.named.set(named, checks);
    }
    return checks;
  }

  private prototypeChecksOf(prototype: object | null): PrototypeChecks {
    let known = this.byPrototype.get(prototype ?? this);
    if (!known) {
      this.inspect?.(prototype);
      known = { prototype, checks: this.combine(prototype, NO_CHECKS), named: new Map() };
      this.byPrototype.set(prototype ?? this, known);
    }
    this.recent = known;
    return known;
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
    const byRule = new Map<Judging, Check>();
    for (const check of [...declared, ...named, ...this.book.checksOfPrototype(prototype)])
      byRule.set(check.rule, check);
    // A parent without a table has the rule too, and would not know the row's relations.
    const checks = [...byRule.values()];
    const isOutdone = ({ rule }: Check): boolean =>
      rule instanceof Rule && checks.some((other) => other.rule !== rule && other.rule.given === rule.given);
    return checks.length === 0 ? NO_CHECKS : checks.filter((check) => !isOutdone(check));
  }
}

const NO_CHECKS: readonly Check[] = [];
