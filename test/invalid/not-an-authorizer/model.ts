import { AllowAll, Query } from 'graphql-model-builder';

// The guard of the folder below would otherwise be this one.

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
