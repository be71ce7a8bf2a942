import type { Where } from '../../core/values/where.js';
import type { Comparison, Condition, Operand, Ordering, RelationTest } from '../../restrict/conditions.js';
import { isAboutJson, isPattern, parseCondition } from '../../restrict/conditions.js';
import { fold, testsIn } from '../../restrict/truth.js';
import { inexact, isStorable, literally, nextMillisecond } from './inexact.js';

/** It fits the `where` of any model. Spread it beside a key, or nest it in an `AND`, but not in an `OR` or a `NOT`. */
export interface PrismaWhere {
  // biome-ignore lint/suspicious/noExplicitAny: each model has a type of its own, which only a generated client knows
  AND: any[];
}

/** Prisma drops an empty `OR`, `AND` or `NOT` below the top, so none is ever made: constants are folded away. */
type Filter = boolean | object;

/**
 * A condition as Prisma's `where`, on PostgreSQL. It selects exactly the rows that the condition allows in memory, and
 * throws where it could not.
 *
 * @example
 * prisma.post.findMany({ where: toPrisma(await env.condition(Post)) });
 */
export function toPrisma<T>(condition: Where<T>): PrismaWhere {
  const parsed = parseCondition(condition);
  const filter = filterOf(parsed, false);
  return { AND: filter === true ? [] : [filter || never(parsed)] };
}

/** Prisma has no `false`. A model without the member that this names refuses the query, and so shows no row either. */
function never(condition: Condition): object {
  const listed = testsIn(condition).flatMap((test) => ('operator' in test && test.operator === 'in' ? test : []));
  // A boolean column has no `in`, and an empty list does not tell what its column holds.
  const test =
    listed.find(({ operands }) => operands.some((operand) => typeof operand !== 'boolean')) ??
    listed.find(({ operands }) => operands.length === 0);
  return { [test?.member ?? 'id']: { in: [] } };
}

/** What is true where the condition is true, or else where it is false. Neither holds where it is unknown. */
function filterOf(condition: Condition, isNegated: boolean): Filter {
  return fold<Comparison | RelationTest, (isNegated: boolean) => Filter>(condition, {
    constant: (value) => (negated) => value !== negated,
    junction: (kind, parts) => (negated) =>
      ((kind === 'and') === negated ? any : all)(...parts.map((part) => part(negated))),
    not: (of) => (negated) => of(!negated),
    test: (test) => (negated) => ('quantifier' in test ? related(test, negated) : compared(test, negated)),
  })(isNegated);
}

function all(...parts: Filter[]): Filter {
  const open = parts.filter((part) => part !== true);
  return !open.includes(false) && (open.length > 1 ? { AND: open } : (open[0] ?? true));
}

function any(...parts: Filter[]): Filter {
  const open = parts.filter((part) => part !== false);
  return open.includes(true) || (open.length > 1 ? { OR: open } : (open[0] ?? false));
}

function related({ member, quantifier, of }: RelationTest, isNegated: boolean): Filter {
  const ask = (word: string, filter: Filter): object => ({ [member]: { [word]: filter === true ? {} : filter } });
  const untrue = (): Filter => {
    // Prisma lets a related row pass for which the test is unknown, and refuses to ask a required column for nulls.
    if (testsIn(of).some((test) => 'operator' in test && test.operator !== 'isNull'))
      throw inexact('Prisma', member, 'a null in the related row would pass', 'Ask with some or none, or without NOT.');
    return filterOf(of, true);
  };
  if (quantifier === 'one') {
    const filter = isNegated ? untrue() : filterOf(of, false);
    const found = filter && ask('is', filter);
    return isNegated ? any({ NOT: ask('is', true) }, found) : found;
  }
  const filter = quantifier === 'every' ? untrue() : filterOf(of, false);
  const wantsOne = (quantifier === 'some') !== isNegated;
  return filter === false ? !wantsOne : ask(wantsOne ? 'some' : 'none', filter);
}

function compared({ member, operator, operands: given, ignoreCase }: Comparison, isNegated: boolean): Filter {
  const operands = given.map(narrowed);
  const ask = (word: string, operand: unknown): object => ({ [member]: { [word]: operand } });
  const signed = (filter: Filter): Filter =>
    typeof filter === 'boolean' ? filter !== isNegated : isNegated ? { NOT: filter } : filter;
  if (operator === 'isNull') return signed({ [member]: null });
  const [first] = operands;
  if (first === undefined) return isNegated;
  if (isAboutJson(operator)) throw inexact('Prisma', member, 'contains and hasKey of JSON are not translated');
  if (ignoreCase) throw inexact('Prisma', member, 'how a letter changes case depends on the database');
  if (!operands.every(isStorable)) throw inexact('Prisma', member, 'the database cannot hold that text');
  if (isPattern(operator)) return signed(ask(operator, literally(String(first))));
  if (operator === 'has') {
    if (isFraction(first)) throw inexact('Prisma', member, 'a list of Int would cut the fraction off');
    // Prisma shows a null list as an empty one.
    return any(signed(ask('has', first)), isNegated && ask('equals', null));
  }
  if (operator !== 'in') return signed(ordered(member, operator, first));
  const isListable = (operand: Operand): boolean =>
    typeof operand !== 'boolean' && typeof operand !== 'object' && !isFraction(operand);
  const listed = operands.filter(isListable);
  const others = operands
    .filter((operand) => !isListable(operand))
    .map((operand) => ordered(member, 'equals', operand));
  return signed(any(listed.length > 0 && ask('in', listed), ...others));
}

/** Prisma cuts an operand to fit its column, so each test is worded to hold for a column that is coarser too. */
function ordered(member: string, operator: Ordering | 'equals', operand: Operand): Filter {
  const ask = (tests: object): object => ({ [member]: tests });
  const plain = ask({ [operator]: operand });
  if (operator !== 'equals' && (typeof operand === 'string' || typeof operand === 'boolean'))
    throw inexact('Prisma', member, 'the database has its own order of such values');
  if (operand instanceof Date) {
    const end = nextMillisecond(operand);
    if (operator === 'equals') return any(plain, ask({ gt: operand, lt: end }));
    if (operator === 'lte') return any(plain, ask({ lt: end }));
    return operator === 'gt' ? all(plain, ask({ gte: end })) : plain;
  }
  if (!isFraction(operand)) return plain;
  const [below, above] = [Math.floor(operand), Math.ceil(operand)];
  const between = all(ask({ gt: below, lt: above }), plain);
  return operator === 'equals'
    ? between
    : any(between, ask(operator.startsWith('l') ? { lte: below } : { gte: above }));
}

/** Every numeric column takes a number, and an `Int` takes no bigint. */
function narrowed(operand: Operand): Operand {
  return typeof operand === 'bigint' && Number.isSafeInteger(Number(operand)) ? Number(operand) : operand;
}

function isFraction(operand: Operand): operand is number {
  return typeof operand === 'number' && !Number.isInteger(operand);
}
