import { AllowAll, Context, Entity, Query, type Int } from 'graphql-model-builder';

export class Plain {
  name = 'name';
}
class Private {
  name = 'name';
}
@Context
export class Session {
  token = 'token';
}

@Entity
export class Parent {
  plain!: Plain; // ! not-an-entity Plain
}
export class Heir extends Parent {}

export class Calls {
  @Query static take(value: Private): Int {} // ! not-an-entity Private
  @Query static heir(): Heir {} // ! not-an-entity Heir
  @Query static session(): Session {} // ! not-an-entity Session
  @Query static sessions(all: Session[]): Int {} // ! not-an-entity Session
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
