import { AllowAll, Query, type Int } from 'graphql-model-builder';

export class Calls {
  @Query static half(limit: Int = 1.5): Int {} // ! invalid-default Query.half.limit
  @Query static huge(limit: Int = 3_000_000_000): Int {} // ! invalid-default Query.huge.limit
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
