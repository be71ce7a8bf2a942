import { type Authorizer, Context, type DataFetchingEnvironment, type ID } from 'graphql-model-builder';

/** Who sent the request. It is the context value of both subgraphs. */
@Context
export class Caller {
  constructor(
    readonly name?: string,
    readonly shop?: ID,
    readonly isStaff = false,
  ) {}
}

const CALLERS = new Map([
  ['Bearer ada-token', new Caller('Ada', 'acme', true)],
  ['Bearer ben-token', new Caller('Ben', 'acme')],
  ['Bearer cy-token', new Caller('Cy', 'globex', true)],
]);

/** Each subgraph checks the token itself. The gateway only passes it on. */
export function callerOf({ headers }: { headers: Headers }): Caller {
  return CALLERS.get(headers.get('authorization') ?? '') ?? new Caller();
}

/** Admits the people of one shop: the one that a field names, or that `within` takes from a key or a global id. */
export abstract class OfShop implements Authorizer {
  allow(env: DataFetchingEnvironment): boolean {
    const { shop } = env.get(Caller);
    return shop !== undefined && shop === env.args.shop;
  }
}
