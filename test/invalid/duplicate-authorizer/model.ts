import { AllowAll, Query } from 'graphql-model-builder';

// The first of two in this folder.

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
