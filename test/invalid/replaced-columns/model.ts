import { AllowAll, Field, type Int, type Ref } from 'graphql-model-builder';
import { Crud, type Many, Relation, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

@Table({ search: ['email'] })
@Crud({ operations: ['read'] })
export class Person {
  id!: Int;
  email!: string; // ! invalid-table clients may not filter by
  @Relation({ aggregate: true }) notes!: Many<Note>; // ! invalid-relation has aggregate
}

@Table
export class Note {
  id!: Int;
  person!: Ref<Person>;
}

export class Masks {
  @Field({ override: true }) static email(person: Person): string {}
  @Field({ override: true }) static notes(person: Person): Note[] {}
  @Field({ override: true }) static id(note: Note): string {} // ! invalid-table part of the key
}
