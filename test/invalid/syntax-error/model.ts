import { AllowAll, Query } from 'graphql-model-builder';
import './broken.js';

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
