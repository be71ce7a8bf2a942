import { AllowAll, Anyone, type ID, Restrict } from 'graphql-model-builder';
import { Column, Crud, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

@Table({ softDelete: 'deletedAt' })
@Crud({ operations: ['read'] })
export class Missing { // ! invalid-table deletedAt?: Date
  id!: ID;
}

@Table({ softDelete: 'deletedAt' })
export class Required { // ! invalid-table no optional Date
  id!: ID;
  deletedAt!: Date;
}

@Table({ softDelete: 'isDeleted' })
export class Flagged { // ! invalid-table no optional Date
  id!: ID;
  isDeleted?: boolean;
}

@Table({ softDelete: 'deletedAt' })
export class Stillborn { // ! invalid-table without a default
  id!: ID;
  @Column({ default: 'now()' }) deletedAt?: Date;
}

@Table
@Restrict(Anyone, { on: 'delete' })
@Crud({ operations: ['restore'] })
export class Hard { // ! invalid-table deleted for good
  id!: ID;
}

@Table({ softDelete: 'deletedAt' })
@Restrict(Anyone, { on: 'update' })
@Crud({ operations: ['restore'] })
export class Unruled { // ! missing-write-rule delete
  id!: ID;
  deletedAt?: Date;
}
