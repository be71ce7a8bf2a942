import { AllowAll, type ID, Query } from 'graphql-model-builder';
import { After, Before, type Change, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {
  @Query static ready(): boolean {}
}

@Table
export class Other { // ! missing-database
  id!: ID;
}

@Table
export class Note {
  id!: ID;

  @Before('create') static nothing() {} // ! unsupported-signature Note[]
  @Before('create') static one(note: Note) {} // ! unsupported-signature Note[]
  @After('create') static others(others: Other[]) {} // ! unsupported-signature Note[]
  @After('update') static changed(notes: Note[], change: Change<Note>) {} // ! unsupported-signature takes a Change
}
