import { AllowAll, Entity, Query, Loader, type ID, type Int, type Ref } from 'graphql-model-builder';

@Entity
export class User {
  name = 'name';
  team!: Ref<Team>; // ! missing-loader User.team is a Ref to Team

  @Loader static byId(ids: ID[]): User[] {}
  @Loader static byName(names: string[]): Map<string, User> {} // ! duplicate-loader User.byName
  @Loader static one(id: ID): User[] {} // ! unsupported-signature no list of keys
  @Loader static names(ids: ID[]): string[] {} // ! unsupported-signature one exported class
  @Loader static limited(ids: ID[], limit: Int): User[] {} // ! unsupported-signature the parameter limit
  @Loader onInstance(ids: ID[]): User[] {} // ! misplaced-decorator static method
  @Query static find(user: Ref<User>): Int {} // ! unmappable-type a Ref in an input
}

@Entity
export class Team {
  name = 'name';
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
