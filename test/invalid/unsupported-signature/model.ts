import { AllowAll, type Context, Query, type ID, type Int } from 'graphql-model-builder';

export class Calls {
  @Query static rest(...ids: ID[]): Int {} // ! unsupported-signature rest parameter
  @Query static parts([id]: ID[]): Int {} // ! unsupported-signature destructured
  static over(id: ID): Int; // ! unsupported-signature overloads
  static over(id: Int): Int;
  @Query static over(id: unknown): Int {}
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}

export class More {
  @Query static whoever(context: Context<any>): Int {} // ! unsupported-signature Context<any>
  @Query static mine({ user }: AppContext): Int {} // ! context-as-argument More.mine
}
interface AppContext {
  user: string;
}
