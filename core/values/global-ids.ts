import { isGraphQLName } from '../model/names.js';

/** What a global id names. */
export interface GlobalId {
  /** The type's name in the model. */
  readonly type: string;
  readonly id: string;
  /** The row's tenant, for a `@RelayNode({ within })`. */
  readonly within?: string;
}

type Part = string | number | bigint;

/** The `id` of a `@RelayNode`. Without a tenant it is what graphql-relay gives. It is no secret: anybody can decode it. */
export function toGlobalId(type: string, id: Part, within?: Part): string {
  if (typeof type !== 'string' || !isGraphQLName(type) || !isPart(id) || (within !== undefined && !isPart(within)))
    throw new TypeError("toGlobalId takes a type's name, an id, and for a tenant's node its tenant.");
  return Buffer.from(`${type}${within === undefined ? '' : `/${encodeURIComponent(String(within))}`}:${id}`).toString(
    'base64',
  );
}

/** Undefined for any text that `toGlobalId` would not give, so that one row never has two ids. */
export function fromGlobalId(globalId: string): GlobalId | undefined {
  try {
    const [, type = '', tenant, id = ''] =
      /^(\w+)(?:\/([^:]*))?:(.*)$/s.exec(Buffer.from(globalId, 'base64').toString()) ?? [];
    const within = tenant === undefined ? undefined : decodeURIComponent(tenant);
    return toGlobalId(type, id, within) === globalId
      ? { type, id, ...(within !== undefined && { within }) }
      : undefined;
  } catch {
    return undefined;
  }
}

export function isPart(value: unknown): value is Part {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
}
