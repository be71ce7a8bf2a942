import type { GraphQLResolveInfo } from 'graphql';
import { isObject } from '../../core/language/classes.js';
import type { Isolating } from '../../core/marks/isolation.js';
import { type Execution, executionOf } from '../../core/request/execution.js';
import { firstScopeOf, type Scope } from '../../core/request/scope.js';

/** What the public type of the database leaves out. */
export interface ServingDatabase {
  forField(work: (database: unknown) => unknown, isolating: Isolating): Promise<unknown>;
  forOperation(execution: Execution | undefined, isLasting: boolean): ServingDatabase;
  isReady(): Promise<boolean>;
}

export function servingOf(database: unknown): ServingDatabase | undefined {
  // Only a Database has this method.
  return isObject(database) && 'forOperation' in database ? (database as unknown as ServingDatabase) : undefined;
}

/** The database with an operation's own share of it. */
export function shareFor(database: unknown, info: GraphQLResolveInfo): ServingDatabase | undefined {
  return servingOf(database)?.forOperation(executionOf(info), info.operation?.operation === 'subscription');
}

/** What a scope reads and writes through: its transaction, or else the share that its operation's root fields have together. */
export function databaseIn(scope: Scope, database: unknown): unknown {
  if (scope.database !== undefined || !isObject(database)) return scope.database ?? database;
  const first = firstScopeOf(scope);
  const share = first.recall(database) ?? shareFor(database, first.root.info) ?? database;
  first.keep(database, share);
  return share;
}
