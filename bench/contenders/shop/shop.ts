import { AllowAll, type Decimal, GraphQLIgnore, type Int, type Ref, Restrict, where } from 'graphql-model-builder';
import { Crud, type Many, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

@Restrict({ create: (env) => where({ tenant: env.context.tenant }) })
export abstract class Owned {
  id!: Int;
  @GraphQLIgnore tenant: string = 'acme';
}

@Table
@Crud({ operations: ['read'] })
export class Artist extends Owned {
  name!: string;
  albums!: Many<Album>;
}

@Table
export class Album extends Owned {
  title!: string;
  artist!: Ref<Artist>;
  tracks!: Many<Track>;
}

@Table
@Crud({ operations: ['read'] })
export class Track extends Owned {
  name!: string;
  milliseconds!: Int;
  album!: Ref<Album>;
}

@Table
export class Customer extends Owned {
  name!: string;
}

@Table
@Crud({ operations: ['read'] })
export class Invoice extends Owned {
  total!: Decimal;
  customer!: Ref<Customer>;
  lines!: Many<Line>;
}

@Table
export class Line extends Owned {
  quantity!: Int;
  invoice!: Ref<Invoice>;
  track!: Ref<Track>;
}
