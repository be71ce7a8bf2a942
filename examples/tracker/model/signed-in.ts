import type { Authorizer, DataFetchingEnvironment } from 'graphql-model-builder';
import { ApiContext } from './api-context.js';

/** Guards this folder, and any folder below that has no authorizer of its own. */
export class SignedIn implements Authorizer {
  allow(env: DataFetchingEnvironment): boolean {
    return env.get(ApiContext).user !== undefined;
  }
}
