import { AllowAll, Entity, GraphQLIgnore, Query, SchemaOption, type Int } from 'graphql-model-builder';

@Entity
export class Empty { // ! invalid-schema Empty must define one or more fields
  @GraphQLIgnore name = 'name';
}

@Entity
export abstract class Named {
  name!: string;
  size!: Int;
}
@Entity
export class Hides extends Named { // ! invalid-schema Named.name expected but Hides
  @GraphQLIgnore override name = 'name';
}
@Entity
export class Widens extends Named {
  override size = 1.5; // ! invalid-schema Widens.size is type Float!
}

@Entity(SchemaOption.INPUT)
export class Loop { // ! invalid-schema Loop
  next!: Loop;
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
