import { AllowAll, Entity, Query } from 'graphql-model-builder';

@Entity
class Hidden { // ! not-exported Hidden
  name = 'name';
}

class Queries { // ! not-exported Queries
  @Query() static hidden(): Hidden {
    return new Hidden();
  }
}

export function make() {
  @Entity
  class Nested {} // ! not-exported Nested
  return Nested;
}

@Entity
class OnlyAsType { // ! not-exported OnlyAsType
  name = 'name';
}
export type { OnlyAsType };

const foreign = (..._args: unknown[]) => {};
@foreign
class NotOurs {}

export class Open extends AllowAll {
  @Query static ready(): boolean {
    return true;
  }
}
