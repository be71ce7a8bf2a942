import { AllowAll, Query } from 'graphql-model-builder';

export { Outside } from './.outside/queries.js'; // ! root-outside-tree Outside

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
