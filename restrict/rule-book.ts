import { type Class, classesBehind, isClass, isObject, lineageOf } from '../core/language/classes.js';
import type { Instances } from '../core/language/instances.js';
import { present } from '../core/language/invariants.js';
import { partialStandInFor, type StandIn, standInFor } from '../core/language/stand-in.js';
import { isOnClass, marksOf } from '../core/marks/marks.js';
import type { RowOperation } from '../core/values/where.js';
import { WRITE_OPERATIONS } from '../core/values/where.js';
import type { RestrictTypeFactory } from './restrict.js';
import { isAnyone } from './restrict.js';
import type { Judging } from './rule.js';
import { Rule } from './rule.js';

/** A rule, and how to show it a value that only stands in for its class. */
export interface Check {
  readonly rule: Judging;
  readonly standIn?: StandIn;
}

/** When a rule is asked. An update has rules for before it, and for the row once it is `updated`. */
export type Moment = RowOperation | 'updated';

export const MOMENTS: readonly Moment[] = ['read', ...WRITE_OPERATIONS, 'updated'];

/** The classes behind one GraphQL type. */
export interface TypeClasses {
  readonly class?: Class;
  /** Classes that the type is made from or implements. */
  readonly origins: readonly Class[];
  /** The members of those that the type leaves out. */
  readonly lacks?: readonly string[];
}

/** The restrictions of one build: those of each GraphQL type, and of any class that a value turns out to have. */
export class RuleBook {
  private readonly rules = new Map<unknown, Rule>();
  private readonly checksByName = new Map<string, readonly Check[]>();
  private readonly rulesByClass = new WeakMap<Class, Partial<Record<Moment, Rule[]>>>();
  private readonly rulesByMember = new WeakMap<Class, Map<string, Rule[]>>();
  private readonly derived = new Map<Class, TypeClasses>();

  constructor(
    private readonly types: ReadonlyMap<string, TypeClasses>,
    private readonly instances: Instances,
    /** Makes a rule judge the rows of `type` as its table would, if it has one. */
    private readonly forTable: (rule: Rule, type: Class, moment: Moment | 'member') => Judging = (rule) => rule,
  ) {
    for (const type of types.values()) {
      if (type.class && type.origins.length > 0) this.derived.set(type.class, type);
    }
  }

  /** The rules written on a class and its parents for one moment alone. `Anyone` is none. */
  rulesOf(type: Class, moment: Moment = 'read'): Rule[] {
    const known = this.rulesByClass.get(type) ?? {};
    if (!known[moment]) {
      const rules = [...new Set(this.writtenOn(type, moment))].filter(({ given }) => !isAnyone(given));
      // Moments with the same rules share one list, and so what is worked out for it.
      const same = Object.values(known).find(
        (other) => other.length === rules.length && other.every((rule, index) => rule === rules[index]),
      );
      this.rulesByClass.set(type, Object.assign(known, { [moment]: same ?? rules }));
    }
    return present(known[moment]);
  }

  /** The same, ready to judge rows of the class. */
  judgesOf(type: Class, moment: Moment = 'read'): Judging[] {
    return this.rulesOf(type, moment).map((rule) => this.forTable(rule, type, moment));
  }

  /** Whether its author has said who may see a type, if only `Anyone`. */
  isDecided(name: string): boolean {
    const type = this.types.get(name);
    return [type?.class ?? [], type?.origins ?? []].flat().some((each) => this.writtenOn(each, 'read').length > 0);
  }

  /** Whether anybody may do this to a row of the class. Nobody may write a table without a rule for that. */
  permits(type: Class, operation: RowOperation): boolean {
    return (
      operation === 'read' ||
      this.writtenOn(type, operation).length > 0 ||
      !marksOf(type).some(({ kind }) => kind === 'table')
    );
  }

  /** The same as `rulesOf`, with `Anyone`. */
  writtenOn(type: Class, moment: Moment, member?: string): Rule[] {
    return marksOf(type).flatMap((mark) => {
      if (mark.kind !== 'restrict' || (member === undefined ? !isOnClass(mark) : mark.member !== member || mark.static))
        return [];
      if (moment === 'updated') return mark.on?.includes('update') ? this.rule(mark.after ?? mark.factory) : [];
      return (moment === 'read' ? !mark.on : mark.on?.includes(moment)) ? this.rule(mark.factory) : [];
    });
  }

  /** The rules on one member for one moment alone. */
  rulesOfMember(type: Class, moment: Moment, member: string): Rule[] {
    const known = this.rulesByMember.get(type) ?? new Map<string, Rule[]>();
    const key = `${moment} ${member}`;
    if (!known.has(key))
      this.rulesByMember.set(
        type,
        known.set(
          key,
          this.writtenOn(type, moment, member).filter(({ given }) => !isAnyone(given)),
        ),
      );
    return present(known.get(key));
  }

  /** The check that a `@Restrict` on a member of `owner` makes of a value of the GraphQL type `name`. It sees what a class's rule would. */
  checkOfMember(owner: Class, factory: unknown, name: string): Check {
    const shown = this.types.get(name) ?? { origins: [] };
    const type = [shown.class ?? [], shown.origins].flat().find((each) => lineageOf(each).includes(owner)) ?? owner;
    return {
      rule: this.forTable(this.rule(factory), type, 'member'),
      standIn: type !== shown.class && shown.origins.includes(type) ? standInForOrigins(shown) : standInFor([type]),
    };
  }

  /** The checks for a value that is declared as this GraphQL type, or says so in its `__typename`. */
  checksOfType(name: string): readonly Check[] {
    const type = this.types.get(name);
    if (!type) return NO_CHECKS;
    let checks = this.checksByName.get(name);
    if (!checks) {
      checks = this.checksOfClasses(type);
      this.checksByName.set(name, checks);
    }
    return checks;
  }

  checksOfClasses(type: TypeClasses): readonly Check[] {
    const own = type.class ? this.judgesOf(type.class) : [];
    const standIn = type.class && own.length > 0 ? standInFor([type.class]) : undefined;
    return [...this.checksOfOrigins(type), ...own.map((rule) => ({ rule, standIn }))];
  }

  /** The checks for a value's real class, which need not be in the schema at all. */
  checksOfPrototype(prototype: object | null): Check[] {
    const classes = classesBehind(prototype);
    const borrowed = this.checksLentTo(classes, 'read');
    return [...borrowed, ...classes.flatMap((each) => this.judgesOf(each)).map((rule) => ({ rule }))];
  }

  /** The checks that a class and its parents have from what they implement or are made from. */
  checksLentTo(classes: readonly Class[], moment: Moment): Check[] {
    return this.derivedAmong(classes).flatMap((each) => this.checksOfOrigins(each, moment));
  }

  /** The rules of those checks. */
  rulesLentTo(classes: readonly Class[], moment: Moment): Rule[] {
    return this.derivedAmong(classes).flatMap(({ origins }) =>
      origins.flatMap((origin) => this.rulesOf(origin, moment)),
    );
  }

  private derivedAmong(classes: readonly Class[]): TypeClasses[] {
    return classes.flatMap((each) => this.derived.get(each) ?? []);
  }

  private checksOfOrigins(type: TypeClasses, moment: Moment = 'read'): Check[] {
    const { class: own, origins } = type;
    // A rule that the class has itself is judged as its own, by its own table.
    const inherited = own ? this.rulesOf(own, moment) : [];
    const rules = origins.flatMap((origin) =>
      this.rulesOf(origin, moment).flatMap((rule) =>
        inherited.includes(rule) ? [] : this.forTable(rule, origin, moment),
      ),
    );
    if (rules.length === 0) return [];
    const standIn = standInForOrigins(type);
    return rules.map((rule) => ({ rule, standIn }));
  }

  rule(given: unknown): Rule {
    let rule = this.rules.get(given);
    if (!rule) {
      rule = this.newRule(given);
      this.rules.set(given, rule);
    }
    return rule;
  }

  private newRule(given: unknown): Rule {
    if (isClass(given)) return new Rule(given, this.instances.of<RestrictTypeFactory<unknown>>(given, 'create'));
    if (typeof given === 'function') return this.rule(given());
    if (isFactory(given)) return new Rule(given, given);
    throw new TypeError(`the function given to @Restrict returned ${String(given)}, which is no restriction factory`);
  }
}

const NO_CHECKS: readonly Check[] = [];

function standInForOrigins({ class: own, origins, lacks }: TypeClasses): StandIn | undefined {
  return own && !lacks ? standInFor([own, ...origins]) : partialStandInFor(origins, lacks ?? []);
}

function isFactory(value: unknown): value is RestrictTypeFactory<unknown> {
  return isObject(value) && typeof value.create === 'function';
}
