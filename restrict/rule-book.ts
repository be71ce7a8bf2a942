import { type Class, classesBehind, isClass, isObject } from '../core/classes.js';
import type { Instances } from '../core/instances.js';
import { isOnClass, marksOf } from '../core/marks.js';
import { type StandIn, standInFor } from '../core/stand-in.js';
import type { RestrictTypeFactory } from './restrict.js';
import { Rule } from './rule.js';

/** A rule, and how to show it a value that only stands in for its class. */
export interface Check {
  readonly rule: Rule;
  readonly standIn?: StandIn;
}

/** The classes behind one GraphQL type. */
export interface TypeClasses {
  readonly class?: Class;
  /** Classes that the type is made from or implements. */
  readonly origins: readonly Class[];
}

/** The restrictions of one build: those of each GraphQL type, and of any class that a value turns out to have. */
export class RuleBook {
  private readonly rules = new Map<unknown, Rule>();
  private readonly checksByName = new Map<string, readonly Check[]>();
  private readonly originsByClass = new Map<Class, readonly Class[]>();

  constructor(
    private readonly types: ReadonlyMap<string, TypeClasses>,
    private readonly instances: Instances,
  ) {
    for (const type of types.values()) {
      if (type.class && type.origins.length > 0) this.originsByClass.set(type.class, type.origins);
    }
  }

  /** The rules written on a class and its parents. */
  rulesOf(type: Class): Rule[] {
    return marksOf(type).flatMap((mark) =>
      mark.kind === 'restrict' && isOnClass(mark) ? this.rule(mark.factory) : [],
    );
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
    const classes = type.class ? [type.class, ...type.origins] : type.origins;
    const rules = classes.flatMap((each) => this.rulesOf(each));
    const standIn = rules.length > 0 ? standInFor(type.class ? [type.class] : type.origins) : undefined;
    return rules.map((rule) => ({ rule, standIn }));
  }

  /** The checks for a value's real class, which need not be in the schema at all. */
  checksOfPrototype(prototype: object | null): Check[] {
    return classesBehind(prototype)
      .flatMap((type) => [type, ...(this.originsByClass.get(type) ?? [])])
      .flatMap((type) => this.rulesOf(type))
      .map((rule) => ({ rule }));
  }

  private rule(given: unknown): Rule {
    let rule = this.rules.get(given);
    if (!rule) {
      rule = this.newRule(given);
      this.rules.set(given, rule);
    }
    return rule;
  }

  private newRule(given: unknown): Rule {
    if (isClass(given)) return new Rule(given.name, this.instances.of<RestrictTypeFactory<unknown>>(given, 'create'));
    if (typeof given === 'function') return this.rule(given());
    if (isFactory(given)) return new Rule('@Restrict({ create })', given);
    throw new TypeError(`the function given to @Restrict returned ${String(given)}, which is no restriction factory`);
  }
}

const NO_CHECKS: readonly Check[] = [];

function isFactory(value: unknown): value is RestrictTypeFactory<unknown> {
  return isObject(value) && typeof value.create === 'function';
}
