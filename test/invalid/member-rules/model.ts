import { AllowAll, Entity, Field, GraphQLIgnore, type ID, type Int, Query, type Ref, Restrict, where } from 'graphql-model-builder';
import { Column, type Many, Relation, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

const Nobody = { create: () => where(false) };

@Table
export class Team {
  @Restrict(Nobody) id!: ID; // ! invalid-table part of the key
  @Restrict(Nobody) @Column({ version: true }) version!: Int; // ! invalid-table a version
  @Restrict(Nobody) players!: Many<Player>; // ! invalid-table a link
  @Restrict(Nobody, { on: 'delete' }) name!: string; // ! misplaced-decorator A delete names no member
  @Restrict(Nobody, { on: 'write' }) @Column(false) draft?: string; // ! misplaced-decorator Only the writes of a table
}

@Table
export class Club {
  id!: ID;
  @Restrict(Nobody) @Column({ unique: true }) code!: string; // ! invalid-table part of a link
}

@Table({ softDelete: 'leftAt' })
export class Player {
  id!: ID;
  @Restrict(Nobody) team!: Ref<Team>; // ! invalid-table a link
  @Restrict(Nobody, { on: 'write' }) clubCode!: string; // ! invalid-table part of a link
  @Relation({ by: 'clubCode', references: 'code' }) club!: Ref<Club>;
  @Restrict(Nobody) leftAt?: Date; // ! invalid-table what a delete sets
}

@Table
export class Contract {
  id!: ID;
  @Restrict(Nobody) wage!: Int;
  @Restrict(Nobody, { on: 'write' }) grade!: Int;
  @Restrict(Nobody) private bonus!: Int; // ! misplaced-decorator comes from getBonus
  @Restrict(Nobody) private _fee!: Int; // ! misplaced-decorator comes from fee
  @Restrict(Nobody) private tip!: Int;

  getBonus(): Int {}
  get fee(): Int {}
  @Restrict(Nobody) getTip(): Int {}
}

@Table
export class OldContract implements Pick<Contract, 'wage' | 'grade'> {
  id!: ID;
  wage!: Int; // ! invalid-table neither declares nor inherits
  grade!: Int; // ! invalid-table neither declares nor inherits
}

@Entity
export class Profile {
  @Restrict(Nobody, { on: 'update' }) bio!: string; // ! misplaced-decorator Only the writes of a table
  @Restrict(Nobody) @Field({ write: true }) role!: string; // ! misplaced-decorator Only the writes of a table
  @Restrict(Nobody) @GraphQLIgnore secret!: string; // ! misplaced-decorator no field and no column

  @Restrict(Nobody) reveal(): string {} // ! misplaced-decorator no field and no column
  @Restrict(Nobody) @Query static mine(): Profile {} // ! misplaced-decorator use a wrapper
}
