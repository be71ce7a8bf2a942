import { badUserInput } from '../request/request-errors.js';
import type { Int } from './integers.js';

/** A parameter of this type is the four arguments of the Relay specification. A size is between 0 and 1,000. */
export interface PageArgs {
  readonly first?: Int;
  readonly after?: string;
  readonly last?: Int;
  readonly before?: string;
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'PageArgs';
}

const LARGEST_PAGE = 1000;

export function checkedPage(page: PageArgs): PageArgs {
  for (const name of ['first', 'last'] as const) {
    const size = page[name] ?? 0;
    if (!Number.isInteger(size) || size < 0 || size > LARGEST_PAGE)
      throw badUserInput(`${name} must be between 0 and ${LARGEST_PAGE}.`);
  }
  return page;
}

/** The key in a schema's `extensions` that lists what `naming` calls `first` and `last`, for the limit on cost. */
export const SIZE_ARGUMENTS = 'sizeArguments';
