import {
  AllowAll,
  type DataFetchingEnvironment,
  GraphQLIgnore,
  type Int,
  Restrict,
  where,
} from 'graphql-model-builder';
import { Crud, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

type Env = DataFetchingEnvironment<{ tenant: string }>;

const Ours = { create: (env: Env) => where({ tenant: env.context.tenant }) };

@Table
@Restrict(Ours)
@Restrict({ create: () => where({ name: { not: '' } }) }, { on: 'write' })
@Crud({ operations: ['create', 'update'] })
export class Customer {
  id!: Int;
  name!: string;
  @GraphQLIgnore tenant = 'acme';
}

@Table({ unique: [['tenant', 'sku']] })
@Restrict(Ours)
@Restrict(Ours, { on: 'write' })
@Crud({ operations: ['read', 'create', 'update', 'upsert'], upsertBy: ['sku'] })
export class Product {
  id!: Int;
  sku!: string;
  name!: string;
  stock!: Int;
  @GraphQLIgnore tenant = 'acme';
}
