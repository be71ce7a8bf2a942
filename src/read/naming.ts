import type { Location } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import type { Reader } from './reader.js';

export function pascalCase(text: string): string {
  return text.replace(/(?:^|[^A-Za-z0-9]+)([A-Za-z0-9]?)/g, (_, first: string) => first.toUpperCase());
}

/** `Owner` becomes `owner`, `URL` becomes `url`, and `HTMLBody` becomes `htmlBody`. */
export function camelCase(name: string): string {
  return name.replace(/^[A-Z]+(?=[A-Z][a-z]{2})|^[A-Z]+/, (start) => start.toLowerCase());
}

/** `x`, for a method called `getX`. */
export function gotBy(method: string): string | undefined {
  return /^get[A-Z]/.test(method) ? camelCase(method.slice(3)) : undefined;
}

export function withInputSuffix(name: string): string {
  return name.endsWith('Input') ? name : `${name}Input`;
}

export function isGraphQLName(name: string): boolean {
  return /^(?!__)[_A-Za-z]\w*$/.test(name);
}

const RENAME = 'Rename it: in a class, @GraphQLName does that. From another type, Omit leaves it out.';

/** Whether GraphQL accepts `name`. If not, that is reported. */
export function checkName(reader: Reader, name: string, owner: string, at: Location, remedy = RENAME): boolean {
  if (!isGraphQLName(name)) reader.report(at, problems['invalid-name'](name, owner, remedy));
  return isGraphQLName(name);
}

/** The fields, arguments or values of `owner` that have a valid name of their own. The others are reported. */
export function wellNamed<T extends { name: string; at: Location }>(
  reader: Reader,
  owner: string,
  items: readonly T[],
  remedy?: string,
): T[] {
  const byName = new Map<string, T>();
  for (const item of items) {
    const first = byName.get(item.name);
    if (first)
      reader.report(item.at, problems['duplicate-name'](`${owner}.${item.name}`, reader.diagnostics.mention(first.at)));
    else if (checkName(reader, item.name, `in ${owner}`, item.at, remedy)) byName.set(item.name, item);
  }
  return [...byName.values()];
}
