import { AllowAll, Query, type Int } from 'graphql-model-builder';

interface Nest<T> {
  value: T;
  a?: Nest<T[]>;
  b?: Nest<Nest<T>>;
  c?: Nest<Pair<T, T>>;
}
interface Pair<A, B> {
  a: A;
  b: B;
}
type Lists = Lists[];

export class Calls {
  @Query static nest(): Nest<Int> {} // ! endless-type Calls.nest leads through more than 12
  @Query static lists(): Lists {} // ! endless-type Calls.lists
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
