import { isObject } from '../../../core/language/classes.js';
import { innermost } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { InputModel } from '../../../core/model/model.js';
import { badUserInput, limitExceeded } from '../../../core/request/request-errors.js';
import { isJson } from '../../../core/values/json.js';
import { isOrdering } from '../../../restrict/conditions.js';
import { own } from './values.js';

/** How deep a filter may be, how many tests it may hold, and how many of those may follow a relation. */
const LIMITS = { filterDepth: 16, filterTests: 1000, filterRelations: 32 };

/** A client's filter as a `Where<T>`: under the members' own names, and without the parts that say nothing. */
export function conditionFrom(linked: LinkedModel, root: InputModel, filter: unknown): unknown {
  const spent = { filterTests: 0, filterRelations: 0 };
  const check = (limit: keyof typeof LIMITS, amount: number, what: string): void => {
    if (amount > LIMITS[limit])
      throw limitExceeded(limit, `This filter exceeds the limit of ${LIMITS[limit]} ${what}.`);
  };

  const partsOf = (type: InputModel, value: unknown, depth: number): Record<string, unknown> => {
    check('filterDepth', depth, 'levels of depth');
    const parts: Record<string, unknown> = {};
    for (const field of type.fields) {
      const given = isObject(value) ? own(value, field.name) : undefined;
      if (given === undefined) continue;
      if (given === null)
        throw badUserInput(`${type.name}.${field.name} cannot be null. Leave it out, or ask with isNull.`);
      check('filterTests', ++spent.filterTests, 'tests');
      if (field.member === 'contains' && type.filters === 'column') requireJson(given);
      const inner = linked.type(innermost(field.type).name);
      if (inner?.kind !== 'input') parts[field.member] = Array.isArray(given) ? [...given] : given;
      else if (Array.isArray(given)) parts[field.member] = given.map((each) => conditionOn(inner, each, depth + 1));
      else if (field.member === 'NOT' || type.filters === 'rows')
        parts[field.member] = conditionOn(inner, given, depth + 1);
      else {
        if (inner.filters !== 'column') check('filterRelations', ++spent.filterRelations, 'relations');
        const tests = partsOf(inner, given, inner.filters === 'row' ? depth + 1 : depth);
        if (Object.keys(tests).some((key) => key !== 'ignoreCase'))
          parts[field.member] = inner.filters === 'row' ? related(tests) : checked(tests);
      }
    }
    return parts;
  };

  // Away from a relation, `isNull` is asked of a row that is there.
  const conditionOn = (type: InputModel, value: unknown, depth: number): unknown => {
    check('filterTests', ++spent.filterTests, 'tests');
    const { isNull, ...parts } = partsOf(type, value, depth);
    return isNull !== true && (Object.keys(parts).length === 0 || parts);
  };
  const condition = conditionOn(root, filter, 1);
  // It means the same as `true`, but is no leave to change every row.
  return condition === true ? { AND: [] } : condition;
}

/** Inside `AND`, no member can be taken for an operator. */
function related({ isNull, ...parts }: Record<string, unknown>): unknown {
  return { ...(isNull !== undefined && { isNull }), ...(Object.keys(parts).length > 0 && { AND: [parts] }) };
}

function requireJson(part: unknown): void {
  if (typeof part !== 'string' && !(isObject(part) && isJson(part, LIMITS.filterDepth)))
    throw badUserInput(
      `contains takes text, a list or an object, at most ${LIMITS.filterDepth} levels deep, with each variable in it sent.`,
    );
}

function checked(operators: Record<string, unknown>): unknown {
  const ordering = operators.ignoreCase === true ? Object.keys(operators).find(isOrdering) : undefined;
  if (ordering) throw badUserInput(`ignoreCase does not serve ${ordering}.`);
  return operators;
}
