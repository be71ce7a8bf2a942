import { Entity, Query, type ID } from 'graphql-model-builder';

@Entity
export class User { // ! duplicate-name The type User
  id!: ID;
  @Query static ready(): boolean {} // ! duplicate-name Query.ready
}
