import { AllowAll, Query, Subscription, type Int } from 'graphql-model-builder';

export class Calls {
  @Subscription static list(): Promise<Int[]> {} // ! not-a-stream Promise<Int[]>
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
