import { isObject } from '../language/classes.js';
import { isGraphQLName } from '../model/names.js';

/** The member that holds a row's tenant, and the name under which the authorizer finds its value in `env.args`. */
export interface Within {
  readonly member: string;
  readonly argument: string;
}

export interface KeySettings {
  readonly fields: string;
  readonly within?: Within;
  readonly stub: boolean;
  readonly resolvable: boolean;
}

/** The long form of a `within` that was given. */
export function withinFrom(given: unknown, decorator: string): Within | undefined {
  if (given === undefined) return undefined;
  const { member, argument, ...unknown } = isObject(given) ? given : { member: given, argument: given };
  if (
    typeof member === 'string' &&
    typeof argument === 'string' &&
    isGraphQLName(argument) &&
    !['id', 'ids', 'representations'].includes(argument) &&
    Object.keys(unknown).length === 0
  )
    return { member, argument };
  throw new TypeError(
    `within of ${decorator} is a member's name, or { member, argument }. The argument is none of id, ids and representations`,
  );
}
