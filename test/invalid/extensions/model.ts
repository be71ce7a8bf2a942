import { AllowAll, Entity, Field, Query, type Int, type Connection, type PageArgs } from 'graphql-model-builder';

@Entity
export abstract class Named {
  name = 'name';
}
@Entity
export class User extends Named {
  age: Int = 1;
  @Field({ batch: true }) onInstance(): Int {} // ! misplaced-decorator static method
  @Query static pages(): Connection<User[]> {} // ! unmappable-type a Connection of lists
  @Query static noted(): Connection<User> & { note: string } {} // ! unmappable-type an extended Connection
  @Query static twice(page: PageArgs, first: Int): Int {} // ! duplicate-name User.twice.first
}

export class More {
  @Field static age(user: User): Int {} // ! duplicate-name User.age
  @Field static getAge(named: Named): Int {} // ! duplicate-name User.age
  @Field static orphan(): Int {} // ! unsupported-signature no type to add a field to
  @Field static onText(text: string): Int {} // ! unsupported-signature no type to add a field to
  @Field({ batch: true }) static single(user: User): Int[] {} // ! unsupported-signature a list of
  @Field({ batch: true }) static total(users: User[]): Int {} // ! unsupported-signature does not answer for each
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
