import { AllowAll, Arg, Entity, GraphQLName, Query, type Int } from 'graphql-model-builder';

@Entity
export class User {
  name = 'name';
  getName(): string {} // ! duplicate-name User.name
  @GraphQLName('name') other = 'other'; // ! duplicate-name User.name

  @Query @Arg('b', GraphQLName('a')) static twice(a: Int, b: Int): Int {} // ! duplicate-name User.twice.a
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
