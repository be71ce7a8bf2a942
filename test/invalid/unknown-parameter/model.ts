import { AllowAll, Arg, Id, Query, type Int } from 'graphql-model-builder';

export class Calls {
  @Query @Arg('kye', Id) static find(key: number): Int {} // ! unknown-parameter Use one of: key
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
