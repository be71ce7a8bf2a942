import { AllowAll, Directive, Entity, Query, SchemaOption, type Int } from 'graphql-model-builder';

export const Cached = Directive<{ maxAge: Int }>({ locations: ['FIELD_DEFINITION'] });
export const Trim = Directive({ locations: ['INPUT_FIELD_DEFINITION', 'FIELD_DEFINITION'], process: (_args, env, fetcher) => fetcher(env) });
export const Skip = Directive({ name: 'skip', locations: ['FIELD'] }); // ! invalid-directive belongs to GraphQL
export const Loose = Directive<{ data: Map<string, Int> }>({ locations: ['OBJECT'] }); // ! unmappable-type Loose.data
const Unexported = Directive({ locations: ['FIELD_DEFINITION'] });

@Entity
@Cached({ maxAge: 1 })
export class User { // ! directive-location @Cached stands on User
  @Unexported name = 'name'; // ! directive-not-exported User.name
  @Cached({ maxAge: 1 }) private secret = 1; // ! directive-location User.secret
  @Cached({ maxAge: 1 }) @Cached({ maxAge: 2 }) twice = 1; // ! invalid-directive twice
  @Cached({ maxAge: 1.5 }) unfit = 1; // ! invalid-directive unfit arguments
}

@Entity(SchemaOption.INPUT)
export class Form {
  @Trim name = 'name'; // ! unexposed-wrapper Form.name
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
