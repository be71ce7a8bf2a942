import { AllowAll, GraphQLIgnore, type Int, Restrict, where } from 'graphql-model-builder';
import { Crud, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

@Table({ index: [['tenant', 'id']] })
@Restrict({ create: (env) => where({ tenant: env.context.tenant }) })
@Crud({ operations: ['read'] })
export class Entry {
  id!: Int;
  note!: string;
  @GraphQLIgnore tenant!: string;
}
