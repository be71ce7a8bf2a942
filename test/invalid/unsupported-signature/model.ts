import { AllowAll, Query, type ID, type Int } from 'graphql-model-builder';

export class Calls {
  @Query static rest(...ids: ID[]): Int {} // ! unsupported-signature rest parameter
  @Query static parts({ id }: { id: ID }): Int {} // ! unsupported-signature destructured
  static over(id: ID): Int; // ! unsupported-signature overloads
  static over(id: Int): Int;
  @Query static over(id: unknown): Int {}
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
