import { AllowAll, type Decimal, GraphQLIgnore, type Int, Restrict, where } from 'graphql-model-builder';
import { Crud, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

@Table({ index: [['tenant', 'id']], search: ['subject'] })
@Restrict({ create: (env) => where({ tenant: env.context.tenant }) })
@Crud({ operations: ['read', 'aggregate'] })
export class Sale {
  id!: Int;
  subject!: string;
  total!: Decimal;
  issued!: Date;
  @GraphQLIgnore tenant!: string;
}
