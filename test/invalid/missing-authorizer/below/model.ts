import { AllowAll, Query } from 'graphql-model-builder';

// In the folder above: ! missing-authorizer

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
