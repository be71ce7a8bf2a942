import { AllowAll, Entity, Field, GraphQLIgnore, Query } from 'graphql-model-builder';

export class Open extends AllowAll {}

@Entity
export class Pet {
  name = 'Rex';
  sound = 'purr';
  @GraphQLIgnore chip = '1';
  @Field({ override: true }) own(): string {} // ! misplaced-decorator it needs an extension
  @Query static pet(): Pet {}
}

@Entity
export class Dog extends Pet {}

@Entity
export class Vet {
  name = 'Ada';
}

@Entity
export class Bird {
  sound = 'tweet';
}

export class Masks {
  @Field({ override: true }) static colour(pet: Pet): string {} // ! misplaced-decorator Pet has no field colour
  @Field({ override: true }) static chip(pet: Pet): string {} // ! misplaced-decorator Pet has no field chip
  @Field({ override: true }) static sound(dog: Dog): string {} // ! misplaced-decorator where a Dog is shown as Pet
  @Field({ override: true }) static name(vet: Vet): string {}
}

export class MoreMasks {
  @Field static sound(pet: Bird): string {} // ! duplicate-name write @Field({ override: true })
  @Field({ override: true }) static name(vet: Vet): string {} // ! duplicate-name
}
