import { AllowAll, Entity, Query, Restrict } from 'graphql-model-builder';

export class NoFactory {}

@Entity
@Restrict(NoFactory)
export class First { // ! invalid-restriction no method create()
  name = 'name';
}

@Entity
@Restrict(() => undefined)
export class Second { // ! invalid-restriction returned undefined
  name = 'name';
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
