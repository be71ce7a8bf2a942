import { type Authorizer, Query } from 'graphql-model-builder';

export class Admins implements Authorizer {
  allow() {
    return false;
  }

  @Query static secret(): string | null {
    return 'secret';
  }
}
