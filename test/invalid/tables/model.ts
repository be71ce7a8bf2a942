import { AllowAll, Entity, type ID, type Int, Query, type Ref } from 'graphql-model-builder';
import { Column, Crud, type Many, Relation, type Repository, Table } from 'graphql-model-builder/database';

@Table
export class User {
  id!: ID;
  address!: { city: string }; // ! invalid-table no column holds
  tickets!: Many<Ticket>; // ! invalid-relation Ticket.owner or Ticket.reviewer
  lonely!: Many<Keyless>; // ! invalid-relation no other side
  plain?: Plain; // ! invalid-table @Column(false)
  @Relation({ inverse: 'friends' }) friends!: Many<User>; // ! invalid-relation no free relation
}

@Table
export class Ticket {
  id!: number; // ! invalid-table cannot generate
  owner!: Ref<User>;
  reviewerId!: Int;
  reviewer!: Ref<User>; // ! invalid-relation the same type
  @Relation({ onDelete: 'set null' }) parent!: Ref<Ticket>; // ! invalid-relation Make it optional
}

@Table
export class Keyless { // ! invalid-table Declare id
  name!: string;
}

@Table({ name: 'ticket' })
export class Twin { // ! invalid-table same table
  id!: ID;
}

@Entity
@Crud
export class Plain { // ! invalid-table has no table
  @Column({ unique: true }) name!: string; // ! misplaced-decorator Add @Table
}

export class Open extends AllowAll {
  @Query static count(plain: Repository<Plain>): Int {} // ! invalid-table Repository of Plain
}
