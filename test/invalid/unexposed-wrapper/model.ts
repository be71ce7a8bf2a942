import { AllowAll, DataFetcherWrapper, Entity, GraphQLIgnore, Query, SchemaOption, type Int } from 'graphql-model-builder';

const Guard = DataFetcherWrapper((_options, env, fetcher) => fetcher(env));

@Entity
export class User {
  name = 'name';
  @Guard helper(): Int {} // ! unexposed-wrapper User.helper
  @Guard private secret = 1; // ! unexposed-wrapper User.secret
  @Guard @GraphQLIgnore ignored = 1; // ! unexposed-wrapper User.ignored
  @Guard static unmarked(): Int {} // ! unexposed-wrapper User.unmarked
}

@Entity(SchemaOption.INPUT)
export class Form {
  @Guard role = 'role'; // ! unexposed-wrapper Form.role
}

@Guard
export class Service {} // ! unexposed-wrapper Service

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
