import { Anyone, type Decimal, Restrict } from 'graphql-model-builder';
import { Column, Crud, type Many, Relation, Table } from 'graphql-model-builder/database';
import { Audited } from './audit.js';
import type { Invoice } from './invoice.js';
import { Accountants } from './rules.js';

@Table({ softDelete: 'deletedAt', search: ['name', 'notes'], unique: [['organisationId', 'email']] })
@Restrict(Anyone, { on: 'write' })
@Crud({ operations: ['read', 'create', 'update', 'delete', 'restore'] })
export class Customer extends Audited {
  name!: string;
  email!: string;
  notes?: string;
  deletedAt?: Date;
  @Relation({ aggregate: true }) invoices!: Many<Invoice>;
}

@Table({ unique: [['organisationId', 'sku']] })
@Restrict(Anyone, { on: 'write' })
@Crud({ operations: ['read', 'upsert'], upsertBy: ['sku'] })
export class Product extends Audited {
  sku!: string;
  name!: string;
  @Column({ type: 'numeric(12,2)' }) price!: Decimal;
  @Column({ type: 'numeric(12,2)' }) @Restrict(Accountants) cost?: Decimal;
}
