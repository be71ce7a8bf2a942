import { AllowAll, Entity, Query } from 'graphql-model-builder';
import type { Gone } from './gone.js';

@Entity
export class User {
  gone!: Gone; // ! unresolved-type Gone
  list?: Gone[]; // ! unresolved-type Gone[]
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
