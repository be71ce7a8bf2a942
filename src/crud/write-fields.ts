import { isObject } from '../../core/language/classes.js';
import type { Scope, ScopedEnvironment } from '../../core/request/scope.js';
import type { WriteOperation } from '../../core/values/where.js';
import type { Caller } from '../database/policy/caller.js';
import type { Table } from '../database/schema/table.js';
import type { Item } from '../database/writes/nested.js';
import { write } from '../database/writes/writer.js';
import type { Call } from '../resolve/calls/invoke.js';
import type { Values } from '../resolve/inputs/values.js';
import { bulkOf } from './read-fields.js';

/** A generated mutation. Its rows were judged as they were written, and are not judged again. */
export function rootWriter(
  table: Table,
  action: WriteOperation,
  isBulk: boolean,
  argumentsIn: (env: ScopedEnvironment) => Values,
  callerOf: (scope: Scope) => Caller,
): Call {
  const itemsIn = (args: Values): Item[] => {
    if (!isBulk) return [{ key: args, values: args.input }];
    if (action === 'create') return bulkOf(args.inputs).map((values) => ({ values }));
    if (action === 'delete') return bulkOf(args.ids).map((key) => ({ key }));
    return bulkOf(args.updates)
      .filter(isObject)
      .map(({ id, input }) => ({ key: id, values: input }));
  };
  return async (env) => {
    const [caller, items] = [callerOf(env.scope), itemsIn(argumentsIn(env))];
    const rows = items.length === 0 ? [] : await write(caller, (writer) => writer[action](table, items));
    if (action !== 'delete') for (const row of rows) caller.markVisible(table, row);
    return isBulk ? rows : rows[0];
  };
}
