import { Query } from 'graphql-model-builder';

export class Outside {
  @Query static outside(): string {
    return 'outside';
  }
}
