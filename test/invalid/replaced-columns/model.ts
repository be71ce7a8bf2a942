import { AllowAll, Field, type Int, type Ref } from 'graphql-model-builder';
import { Column, Crud, type Many, Relation, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

@Table({ search: ['email'] })
@Crud({ operations: ['read'] })
export class Person {
  id!: Int;
  email!: string; // ! invalid-table or remove the override
  @Relation({ aggregate: true }) notes!: Many<Note>; // ! invalid-relation has aggregate
}

@Table
export class Note {
  id!: Int; // ! invalid-table is overridden, but is part of the key
  person!: Ref<Person>;
}

export class Masks {
  @Field({ override: true }) static email(person: Person): string {}
  @Field({ override: true }) static notes(person: Person): Note[] {}
  @Field({ override: true }) static id(note: Note): string {}
}

@Table
export class Critic {
  id!: Int;
  reviews!: Many<Review>; // ! invalid-relation the override of Review.critic guards
}

@Table
export class Shop {
  @Column({ filter: true }) id!: Int;
}

@Table
export class Review {
  id!: Int;
  criticId!: Int; // ! invalid-relation the override of Review.critic guards
  critic?: Ref<Critic>;
  shopId!: Int;
  shop!: Ref<Shop>; // ! invalid-relation the override of Review.shopId guards
}

/** Each remedy of the errors above. */
@Table
export class Visit {
  id!: Int;
  shopId!: Int;
  shop!: Ref<Shop>;
  @Column({ filter: true }) rivalId!: Int;
  rival!: Ref<Shop>;
}

export class LinkMasks {
  @Field({ override: true }) static critic(review: Review): string {}
  @Field({ override: true }) static shopId(review: Review): Int {}
  @Field({ override: true }) static id(shop: Shop): string {}
}

export class VisitMasks {
  @Field({ override: true }) static shop(visit: Visit): string {}
  @Field({ override: true }) static shopId(visit: Visit): Int {}
  @Field({ override: true }) static rival(visit: Visit): string {}
}
