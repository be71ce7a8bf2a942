import { AllowAll, Entity, Query, SchemaOption, type Int } from 'graphql-model-builder';

@Entity(SchemaOption.INPUT)
export abstract class Base {
  name = 'name';
}
@Entity(SchemaOption.INPUT)
export class Form {
  name = 'name';
  constructor(private readonly ownerId: string) {} // ! unconstructable-input requires ownerId
}
@Entity(SchemaOption.INPUT)
export class Options {
  name = 'name';
  constructor({ a }: { a: string }) {} // ! unconstructable-input destructures
}

export class Calls {
  @Query static take(value: Base): Int {} // ! unconstructable-input abstract
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
