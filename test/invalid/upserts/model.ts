import { AllowAll, Anyone, type ID, Restrict } from 'graphql-model-builder';
import { Column, Crud, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

@Table
@Restrict(Anyone, { on: 'create' })
@Crud({ operations: ['read', 'upsert'], upsertBy: ['code'] })
export class Item { // ! missing-write-rule update
  id!: ID;
  name!: string;
  @Column({ unique: true }) code!: string;
  @Column({ unique: true }) readonly serial!: string;
}

@Crud({ of: Item, operations: ['upsert'] })
export class ByNothing {} // ! invalid-table Give it both

@Crud({ of: Item, operations: ['create'], upsertBy: ['code'] })
export class NoUpsert {} // ! invalid-table Give it both

@Crud({ of: Item, operations: ['upsert'], upsertBy: ['name'] })
export class ByName {} // ! invalid-table no unique list

@Crud({ of: Item, operations: ['upsert'], upsertBy: ['serial'] })
export class BySerial {} // ! invalid-table clients cannot send
