import { AllowAll, Mutation } from 'graphql-model-builder';

// In this folder: ! no-query
export class Open extends AllowAll {
  @Mutation static change(): void {}
}
