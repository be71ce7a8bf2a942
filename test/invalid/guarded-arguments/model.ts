import { AllowAll, Arg, type DataFetchingEnvironment, DataFetcherWrapper, Entity, Field, Query } from 'graphql-model-builder';

export class Open extends AllowAll {}

const Admin = DataFetcherWrapper((_, env, fetcher) => fetcher(env));

@Entity
export class Paper {
  @Field text(drafts = false): string {}
  @Field @Arg('drafts', Admin) notes(drafts = false): string {}
  @Arg('drafts', Admin) plain(drafts = false): string {} // ! misplaced-decorator no argument of a field
  @Query @Arg('env', Admin) static paper(env: DataFetchingEnvironment): Paper {} // ! misplaced-decorator has none called env
  @Field @Arg('paper', Admin) static votes(paper: Paper): string {} // ! misplaced-decorator has none called paper
}

@Entity export class Essay extends Paper { // ! misplaced-decorator where a row is shown as Paper
  @Arg('drafts', Admin) override text(drafts = false): string {}
}

@Entity
export class Poem extends Paper {
  override notes(all = false): string {} // ! misplaced-decorator has none called drafts
}
