import { AllowAll, Entity, GraphQLName, Query } from 'graphql-model-builder';

@Entity
export class Account {
  plan!: Float;
}
interface Float { // ! reserved-name Float
  value: number;
}
@Entity
@GraphQLName('Subscription')
export class Plan { // ! reserved-name Subscription
  name = 'name';
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
