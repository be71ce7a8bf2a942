import { AllowAll, Context, type DataFetchingEnvironment, Query, type Int } from 'graphql-model-builder';

interface Session {
  userId: string;
}
export class Unmarked {
  userId = 'id';
}

@Context
export class Viewer {
  userId = 'id';
}

export class Calls {
  @Query static part(viewer: Pick<Viewer, 'userId'>): Int {} // ! context-as-argument QueryPartViewerInput
  @Query static env(env: Pick<DataFetchingEnvironment<Session>, 'context'>): Int {} // ! context-as-argument QueryEnvEnvInput
  @Query static first(ctx: Session): Int {} // ! context-as-argument Calls.first(ctx)
  @Query static second(context?: Unmarked): Int {} // ! context-as-argument Calls.second(context)
  @Query static third(_ctx: { userId: string }): Int {} // ! context-as-argument Calls.third(_ctx)
  @Query static text(context: string): Int {}
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
