import { Query } from 'graphql-model-builder';

export class Typed {
  @Query(() => String) static name(): string {} // ! load-failed types come from TypeScript
}
