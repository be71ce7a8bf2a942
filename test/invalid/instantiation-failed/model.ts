import { AllowAll, Query, type Int } from 'graphql-model-builder';

export class Calls {
  constructor(db: { connect(): void }) {
    db.connect();
  }

  @Query count(): Int {} // ! instantiation-failed Calls
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
