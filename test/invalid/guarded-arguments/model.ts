import { AllowAll, Arg, type DataFetchingEnvironment, DataFetcherWrapper, Entity, Field, Query, Validate } from 'graphql-model-builder';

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

@Entity
export class Memo extends Paper {
  override notes(drafts = true): string {} // ! misplaced-decorator the same default
}

const any = { '~standard': { version: 1, vendor: 'test', validate: (value: unknown) => ({ value }) } } as const;

@Entity
export class Letter {
  @Field @Arg('raw', Admin) head(raw = false): string {}
  @Field @Arg('raw', Admin) body(raw = false): string {}
  @Field @Arg('raw', Admin) foot(raw?: boolean): string {}
  @Field @Arg('word', Validate(any)) find(word: string): string {}
  @Field sign(raw = false): string {}
}

@Entity
export class Parcel {
  @Field @Arg('raw', Admin) seal({ raw = false }: { raw?: boolean }): string {}
}

@Entity
export class Card extends Parcel {
  override seal({ raw = true }: { raw?: boolean }): string {} // ! misplaced-decorator the same default
}

export class Masks {
  @Field({ override: true }) static head(letter: Letter, html = false): string {} // ! misplaced-decorator guards the argument raw, and it has none
  @Field({ override: true }) static body(letter: Letter, raw = true): string {} // ! misplaced-decorator the same default
  @Field({ override: true }) static foot(letter: Letter, raw = true): string {} // ! misplaced-decorator the same default
  @Field({ override: true }) static find(letter: Letter, text: string): string {} // ! misplaced-decorator validates the argument word
  @Field({ override: true }) static sign(letter: Letter, html = true): string {}
}
