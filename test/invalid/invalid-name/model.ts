import { AllowAll, Entity, GraphQLName, Query, ref, type ID, type Int } from 'graphql-model-builder';

type State = 'open' | 'in-progress'; // ! invalid-name in-progress
type Answer = 'true' | 'maybe'; // ! invalid-name "true"

@Entity
export class User {
  state!: State;
  answer!: Answer;
  $ref = 'ref'; // ! invalid-name $ref
  __meta = 'meta'; // ! invalid-name __meta
  'first name' = 'name'; // ! invalid-name first name

  @Query static größe(): Int {} // ! invalid-name größe
  @Query static find($id: ID): Int {} // ! invalid-name $id
}

@Entity
@GraphQLName('9 lives')
export class Cat { // ! invalid-name 9 lives
  name = 'name';
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
