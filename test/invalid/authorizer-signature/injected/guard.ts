import type { Authorizer } from 'graphql-model-builder';

export class Guard implements Authorizer { // ! unsupported-signature which it never gets
  allow(session: { userId: string }) {
    return true;
  }
}
