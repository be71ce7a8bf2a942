import { isData } from '../language/classes.js';

/** Whether a value is JSON as it stands, at most this deep. To spell it would drop an `undefined`, and so widen a condition. */
export function isJson(value: unknown, depth: number): boolean {
  if (!isData(value))
    return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  return (
    depth > 0 &&
    (Array.isArray(value) ? Array.from(value) : Object.values(value)).every((each) => isJson(each, depth - 1))
  );
}

/** PostgreSQL's `@>`. At the top, a list also contains each of its scalars. */
export function containsJson(value: unknown, part: unknown): boolean {
  return isWithin(Array.isArray(value) && !isData(part) ? [part] : part, value);
}

function isWithin(part: unknown, value: unknown): boolean {
  if (Array.isArray(part))
    return Array.isArray(value) && part.every((each) => value.some((item) => isWithin(each, item)));
  if (!isData(part)) return part === value;
  return (
    isJsonObject(value) && Object.entries(part).every(([key, each]) => hasKey(value, key) && isWithin(each, value[key]))
  );
}

export function hasKey(value: unknown, key: string): boolean {
  return isJsonObject(value) && Object.hasOwn(value, key) && value[key] !== undefined;
}

function isJsonObject(value: unknown): value is Record<string, unknown> {
  return isData(value) && !Array.isArray(value);
}
