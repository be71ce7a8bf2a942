import { AllowAll, Query, Scalar } from 'graphql-model-builder';

export class Calls {
  @Query static email(): Scalar<'EmailAddress', string> {} // ! unknown-scalar EmailAddress
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
