import { AllowAll, Entity, Query, SchemaOption, type Int } from 'graphql-model-builder';

@Entity
export class Out {
  name = 'name';
}
@Entity(SchemaOption.INPUT)
export class In {
  nested?: Out; // ! not-an-input In.nested
}

export class Calls {
  @Query static take(value: Out): Int {} // ! not-an-input Calls.take(value)
  @Query static give(): In {} // ! not-an-output Calls.give
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
