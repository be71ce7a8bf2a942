import { AllowAll, Converter, DataFetcherWrapper, GraphQLIgnore, type ID, Query, type Ref } from 'graphql-model-builder';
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

@Table
export class Answer {
  id!: ID;
  survey!: Ref<Survey>;
  @Staff author!: Ref<Person>;
}

@Table
export class Person {
  id!: ID;
}

@Table
export class Survey {
  id!: ID;
  @Relation({ through: { table: 'answer', from: 'survey_id', to: 'author_id' } }) authors!: Many<Person>; // ! invalid-relation the wrapper of Answer.author guards
  @Staff @Relation({ through: { table: 'answer', from: 'survey_id', to: 'author_id' } }) named!: Many<Person>;
  @Staff @Relation({ through: { table: 'invitation', from: 'survey_id', to: 'person_id' } }) invited!: Many<Person>;
  @Relation({ through: { table: 'invitation', from: 'survey_id', to: 'person_id' } }) guests!: Many<Person>; // ! invalid-relation the wrapper of Survey.invited guards
  @Relation({ through: { table: 'answer', from: 'author_id', to: 'survey_id' } }) swapped!: Many<Person>; // ! invalid-relation where answer has those of Person
}

export abstract class Shared {
  id!: ID;
  @Relation({ through: { table: 'share', from: 'item_id', to: 'person_id' } }) readers!: Many<Person>; // ! invalid-relation keys of Memo where share has those of Chart
}

@Table
export class Chart extends Shared {}

@Table
export class Memo extends Shared {}

@Table
export class Supplier { // ! invalid-table has a @Converter
  id!: ID;

  @Converter static shown(supplier: Supplier): string {
    return supplier.id;
  }
}

@Table
export class Member {
  id!: ID;
  @Staff @Relation({ through: { table: 'seat', from: 'member_id', to: 'club_id' } }) clubs!: Many<Club>;
  @Staff @Relation({ through: { table: 'pass', from: 'member_id', to: 'club_id' } }) visited!: Many<Club>;
  @Staff @Relation({ through: { table: 'ban', from: 'member_id', to: 'club_id' } }) barred!: Many<Club>;
  @Staff @Relation({ through: { table: 'like', from: 'member_id', to: 'club_id' } }) liked!: Many<Club>;
  @Staff @Relation({ inverse: 'author' }) report?: Ref<Report>;
}

@Table
export class Club {
  id!: ID;
}

@Table
export class Seat {
  id!: ID;
  member!: Ref<Member>;
  club!: Ref<Club>; // ! invalid-relation the wrapper of Member.clubs guards
}

@Table
export class Pass {
  id!: ID;
  memberId!: ID;
  clubId!: ID; // ! invalid-relation the wrapper of Member.visited guards
}

@Table
@Staff
export class Ban {
  id!: ID;
  member!: Ref<Member>;
  club!: Ref<Club>;
}

@Table
export class Like {
  id!: ID;
  @GraphQLIgnore member!: Ref<Member>;
  club!: Ref<Club>;
}

@Table
export class Report {
  id!: ID;
  author!: Ref<Member>; // ! invalid-relation the wrapper of Member.report guards
  authorId!: ID; // ! invalid-relation the wrapper of Member.report guards
}
