import { AllowAll, DataFetcherWrapper, Entity, Query, Restrict, Row, Scalar } from 'graphql-model-builder';

export class Open extends AllowAll {}

interface UserRow { name: string; photo: Map<string, string> }
export const HasRole = DataFetcherWrapper<{ role: string }>((_options, env, fetcher) => fetcher(env));

@Entity({ fields: { name: true, nmae: true } })
export class Misspelt extends Row<UserRow>() {} // ! misplaced-decorator has no such member

@Entity({ fields: { photo: true } })
export class Unmappable extends Row<{ photo: Map<string, string> }>() {} // ! unmappable-type take it out of fields

@Entity({ fields: { name: [HasRole] } })
export class Bare extends Row<UserRow>() {} // ! missing-options @HasRole

@Restrict({ create: () => ({ allow: () => false }) })
export class Guarded { secret = ''; }
export const Around = Scalar.for(Guarded, { name: 'Around', serialize: String, parseValue: () => new Guarded() }); // ! misplaced-decorator would go around

export class Calls {
  @Query static user(): UserRow {} // ! unmappable-type the row of both
  @Query static take(pattern: RegExp): string {} // ! unmappable-type Scalar.for(RegExp
}

@Restrict({ create: () => ({ allow: () => false }) })
export class NoEntity extends Row<{ title: string }>() {} // ! misplaced-decorator give NoEntity @Entity
