import { AllowAll, Arg, Entity, Field, GraphQLIgnore, Id, Query, Restrict, SchemaOption, type ID, type Int } from 'graphql-model-builder';

const none = { create: () => ({ allow: () => false }) };

@Entity
export class User {
  @Restrict(none) static salary = 1; // ! misplaced-decorator @Restrict
  @Query onInstance(): Int {} // ! misplaced-decorator Make the method static
  @Query private static hidden(): Int {} // ! misplaced-decorator public method
  @Query static property = 1; // ! misplaced-decorator public method
  @Field private secret = 1; // ! misplaced-decorator @Field
  @Id flag = true; // ! misplaced-decorator @Id
  @Query @Arg('id', GraphQLIgnore) static find(id: ID): Int {} // ! misplaced-decorator @GraphQLIgnore
}

@Restrict(none)
export class Queries { // ! misplaced-decorator Put it on the entity
  @Query static count(): Int {}
}

@Entity(SchemaOption.INPUT)
@Restrict(none)
export class Form { // ! misplaced-decorator output objects only
  name = 'name';
}

export class UserResolver {
  @Field shout = 'property'; // ! misplaced-decorator use a static method
}

export abstract class Abstract {
  @Query never(): Int {} // ! misplaced-decorator is abstract
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
