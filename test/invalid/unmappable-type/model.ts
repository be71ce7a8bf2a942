import { AllowAll, Entity, GraphQLIgnore, Query, type Int, type Json } from 'graphql-model-builder';
import type { Observable } from 'rxjs';

type Nothing = {};
interface Row {
  bag: Map<string, Int>; // ! unmappable-type or leave the member out with Omit.
}
@Entity
export class NotFound extends Error {} // ! unmappable-type do not extend Error
enum Computed {
  A = 'a'.length, // ! unmappable-type computed enum member
}

@Entity
export class User {
  anything: any; // ! unmappable-type User.anything is any
  implicit; // ! unmappable-type User.implicit is any
  mystery: unknown; // ! unmappable-type is unknown
  tags = new Map<string, string>(); // ! unmappable-type User.tags is a Map, which GraphQL cannot describe. Use a list of entries or Json, or add @GraphQLIgnore.
  byKey!: Record<string, Int>; // ! unmappable-type a record
  callback = () => 1; // ! unmappable-type a function
  pair!: [string, Int]; // ! unmappable-type a tuple
  mixed!: string | number; // ! unmappable-type the union
  half!: User | string; // ! unmappable-type the union
  smuggled!: Json | User; // ! unmappable-type the union
  unnamed!: { a: 1 } | { b: 1 }; // ! unmappable-type unnamed member
  bare!: object; // ! unmappable-type is object
  empty!: Nothing; // ! unmappable-type without members
  pattern!: RegExp; // ! unmappable-type a RegExp
  bytes!: Buffer; // ! unmappable-type a Buffer
  unique!: symbol; // ! unmappable-type is symbol
  none = null; // ! unmappable-type always null
  list = []; // ! unmappable-type User.list
  computed!: Computed;
  row!: Row;
  stream!: Observable<Int>; // ! unmappable-type a stream
  @GraphQLIgnore ignored: any;

  @Query static nothing(): void {} // ! unmappable-type Only a mutation
  @Query static generic<T>(): T {} // ! unmappable-type type parameter T
  @Query static promised(value: Promise<Int>): Int {} // ! unmappable-type User.promised(value) is a promise
  @Query static shaped(value: Uppercase<string>): Int {} // ! unmappable-type string pattern
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
