import type { Authorizer } from 'graphql-model-builder';

export class Guard implements Authorizer { // ! unsupported-signature which it never gets
  allow(_env: unknown, id: string) {
    return true;
  }
}
