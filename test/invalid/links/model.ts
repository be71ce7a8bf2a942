import { AllowAll, DataFetcherWrapper, GraphQLIgnore, type ID, Query, type Ref } from 'graphql-model-builder';
import { Column, type Many, Relation, Table, type Values } from 'graphql-model-builder/database';

export class Open extends AllowAll {
  @Query static admit(input: Values<Patient>): boolean { // ! unmappable-type Take a Pick
    return input.id !== undefined;
  }
}

const Staff = DataFetcherWrapper((_, env, fetcher) => fetcher(env));

@Table
export class Patient {
  id!: ID;
  @Staff diagnosis?: Ref<Illness>;
  @Staff fear?: Ref<Illness>;
  fearId?: ID; // ! invalid-relation the wrapper of Patient.fear guards
  @Staff allergyId?: ID;
  allergy?: Ref<Illness>; // ! invalid-relation the wrapper of Patient.allergyId guards
  @Staff @Relation({ inverse: 'carriers' }) germs!: Many<Illness>;

  @Staff guarded?: Ref<Illness>;
  @Staff known?: Ref<Illness>;
  @Column({ filter: true }) knownId?: ID;
  @GraphQLIgnore hidden?: Ref<Illness>;
}

@Table
export class Illness {
  id!: ID;
  @Relation({ inverse: 'diagnosis' }) patients!: Many<Patient>; // ! invalid-relation the wrapper of Patient.diagnosis guards
  carriers!: Many<Patient>; // ! invalid-relation the wrapper of Patient.germs guards

  @Staff @Relation({ inverse: 'guarded' }) guarded!: Many<Patient>;
  @Relation({ inverse: 'known' }) known!: Many<Patient>;
  @Relation({ inverse: 'hidden' }) hidden!: Many<Patient>;
}
