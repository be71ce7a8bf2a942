import { type ID, Restrict } from 'graphql-model-builder';
import { After, Column, Crud, type Database, Table } from 'graphql-model-builder/database';
import { Admins, Owned, type Seat } from './rules.js';

/** It has no rule for writes, so no caller can add, change or remove an entry. */
@Table({ index: [['organisationId', 'at']] })
@Restrict(Admins)
@Crud({ operations: ['read'] })
export class AuditEntry extends Owned {
  @Column({ default: 'clock_timestamp()' }) at!: Date;
  actor!: string;
  action!: string;
  rowId!: ID;
}

/** Static hooks get all the rows of a statement, so an import of thousands is noted in one more. */
export abstract class Audited extends Owned {
  @After('create') static noteCreated(rows: Audited[], seat: Seat, database: Database) {
    return note('created', rows, seat, database);
  }

  @After('update') static noteUpdated(rows: Audited[], seat: Seat, database: Database) {
    return note('updated', rows, seat, database);
  }

  @After('delete') static noteDeleted(rows: Audited[], seat: Seat, database: Database) {
    return note('deleted', rows, seat, database);
  }
}

async function note(verb: string, rows: Audited[], { email }: Seat, database: Database) {
  const entries = rows.map((row) => ({ actor: email, action: `${row.constructor.name} ${verb}`, rowId: row.id }));
  await database.unrestricted(AuditEntry).createMany(entries);
}
