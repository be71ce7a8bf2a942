import { AllowAll, Query } from 'graphql-model-builder';

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
