import { type Authorizer, Context, type DataFetchingEnvironment, type ID } from 'graphql-model-builder';

/** Who sent the request. It is the context value. */
@Context
export class Caller {
  constructor(readonly userId?: ID) {}
}

export class SignedIn implements Authorizer {
  allow = (env: DataFetchingEnvironment) => env.get(Caller).userId !== undefined;
}
