export type { Isolating } from '../../core/marks/isolation.js';
export type {
  ColumnOptions,
  CrudOptions,
  RelationOptions,
  TableOptions,
  ViewOptions,
} from '../../core/marks/table-options.js';
export type { Actor } from '../../core/request/jobs.js';
export type { Change } from '../../core/values/change.js';
export type { Many } from '../../core/values/where.js';
export type { Aggregated, Group } from '../database/aggregate-types.js';
export { DatabaseError } from '../database/connection/errors.js';
export type { DatabaseOptions, QueryEvent } from '../database/connection/options.js';
export { Database } from '../database/database.js';
export type { MigrationReport } from '../database/migrations/runner.js';
export type { SyncReport } from '../database/migrations/sync.js';
export type { OrderBy, Repository, Values } from '../database/repository-type.js';
export { type Acting, actAs } from './act-as.js';
export { After, AfterCommit, Before, Column, Crud, Relation, Table, View } from './decorators.js';
