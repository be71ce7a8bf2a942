import { AllowAll, DataFetcherWrapper, Query, type Int } from 'graphql-model-builder';

const HasRole = DataFetcherWrapper<{ role: string }>((_options, env, fetcher) => fetcher(env));

export class Calls {
  @Query @HasRole static bare(): Int {} // ! missing-options @HasRole
  @Query @HasRole() static empty(): Int {} // ! missing-options @HasRole
  @Query @HasRole({ role: 'admin' }) static given(): Int {}
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
