import { type Authorizer, type DataFetchingEnvironment, type Int, Restrict, where } from 'graphql-model-builder';
import { Crud, Database, Table } from 'graphql-model-builder/database';

type Env = DataFetchingEnvironment<{ tenant: string }>;

@Table
export class Tenant {
  id!: Int;
  name!: string;
}

export class Tenants implements Authorizer {
  allow = async (env: Env) => (await env.get(Database).unrestricted(Tenant).count({ name: env.context.tenant })) > 0;
}

const Ours = { create: (env: Env) => where({ tenant: env.context.tenant }) };

@Table({ index: [['tenant', 'id']] })
@Restrict(Ours)
@Restrict(Ours, { on: 'write' })
@Crud({ operations: ['read', 'create', 'watch'] })
export class Note {
  id!: Int;
  tenant!: string;
  text!: string;
}

/** The benchmark puts a view that sleeps in its place. */
@Table
@Restrict(Ours)
@Crud({ operations: ['read'] })
export class Report {
  id!: Int;
  tenant!: string;
}
