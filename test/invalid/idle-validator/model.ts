import { AllowAll, Entity, Query, Validate, type Int } from 'graphql-model-builder';
import { z } from 'zod';

@Entity
export class User {
  @Validate(z.string()) name = 'name'; // ! misplaced-decorator @Validate
  @Query @Validate(z.string()) static find(name: string): Int {} // ! misplaced-decorator with @Arg
}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
