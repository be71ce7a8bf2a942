export type { ColumnOptions, CrudOptions, RelationOptions, TableOptions } from '../../core/marks/table-options.js';
export type { Many } from '../../core/values/where.js';
export { Database } from '../database/database.js';
export type { SyncReport } from '../database/ddl/sync.js';
export { DatabaseError } from '../database/errors.js';
export type { DatabaseOptions, QueryEvent } from '../database/options.js';
export type { Change, OrderBy, Repository, Values } from '../database/repository-type.js';
export { After, AfterCommit, Before, Column, Crud, Relation, Table } from './decorators.js';
