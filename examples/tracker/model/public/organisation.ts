import { AllowAll, Anyone, type ID, Restrict } from 'graphql-model-builder';
import { Column, Crud, Table } from 'graphql-model-builder/database';

export class Open extends AllowAll {}

/** The directory of organisations is for anybody to read. */
@Table
@Restrict(Anyone)
@Crud({ operations: ['read'] })
export class Organisation {
  @Column({ generated: false }) id!: ID;
  name!: string;
}
