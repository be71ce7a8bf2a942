import { AllowAll, Query } from 'graphql-model-builder';
import { Thrown } from './throws.js';

export const thrown = Thrown;

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
