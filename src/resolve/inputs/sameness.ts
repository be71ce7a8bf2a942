import { isData } from '../../../core/language/classes.js';
import { type InputValueModel, innermost } from '../../../core/model/model.js';

/** An instance of a scalar's class may keep its value private, so it equals only itself. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (!isData(a) || !isData(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && isSame(a[key], b[key]));
}

/** Whether a value may be the default that graphql has filled in, which any client may have. */
export function isDefault(model: InputValueModel, value: unknown): boolean {
  // An ID arrives as text, where the code's default is a number.
  const spelled = (each: unknown): unknown =>
    Array.isArray(each) ? each.map(spelled) : typeof each === 'number' ? String(each) : each;
  if (model.default === undefined) return false;
  return 'numeric' in innermost(model.type)
    ? isSame(spelled(value), spelled(model.default))
    : isSame(value, model.default);
}
