import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import type { Location } from '../../../core/diagnostics/location.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { isGraphQLName } from '../../../core/model/names.js';

export function withInputSuffix(name: string): string {
  return name.endsWith('Input') ? name : `${name}Input`;
}

const RENAME =
  'Rename it: in a class, @GraphQLName does that, and elsewhere the doc tag @graphqlName. Omit leaves it out.';

/** Whether GraphQL accepts `name`. If not, that is reported. */
export function checkName(
  diagnostics: Diagnostics,
  name: string,
  owner: string,
  at: Location,
  remedy = RENAME,
): boolean {
  if (!isGraphQLName(name)) diagnostics.report(at, problems['invalid-name'](name, owner, remedy));
  return isGraphQLName(name);
}

/** The fields, arguments or values of `owner` that have a valid name of their own. The others are reported. */
export function wellNamed<T extends { name: string; at: Location }>(
  diagnostics: Diagnostics,
  owner: string,
  items: readonly T[],
  remedy?: string,
): T[] {
  const byName = new Map<string, T>();
  for (const item of items) {
    const first = byName.get(item.name);
    if (first)
      diagnostics.report(item.at, problems['duplicate-name'](`${owner}.${item.name}`, diagnostics.mention(first.at)));
    else if (checkName(diagnostics, item.name, `in ${owner}`, item.at, remedy)) byName.set(item.name, item);
  }
  return [...byName.values()];
}

export function withoutInputSuffix(name: string): string {
  return name.replace(/(?<=.)Input$/, '');
}
