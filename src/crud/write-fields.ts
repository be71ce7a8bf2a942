import { isObject } from '../../core/language/classes.js';
import type { Scope, ScopedEnvironment } from '../../core/request/scope.js';
import type { WriteOperation } from '../../core/values/where.js';
import type { Access } from '../database/access.js';
import type { Table } from '../database/table.js';
import type { Item } from '../database/writing/nested.js';
import { write } from '../database/writing/writer.js';
import type { Call } from '../resolve/calls/invoke.js';
import type { Values } from '../resolve/inputs/values.js';
import { bulkOf } from './read-fields.js';

/** A generated mutation. Its rows were judged as they were written, and are not judged again. */
export function rootWriter(
  table: Table,
  action: WriteOperation,
  isBulk: boolean,
  argumentsIn: (env: ScopedEnvironment) => Values,
  accessOf: (scope: Scope) => Access,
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
    const [access, items] = [accessOf(env.scope), itemsIn(argumentsIn(env))];
    const rows = items.length === 0 ? [] : await write(access, (writer) => writer[action](table, items));
    if (action !== 'delete') for (const row of rows) access.vouch(table, row);
    return isBulk ? rows : rows[0];
  };
}
