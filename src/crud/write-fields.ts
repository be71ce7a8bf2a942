import { isObject } from '../../core/language/classes.js';
import { present } from '../../core/language/invariants.js';
import type { GeneratedModel, WriteAction } from '../../core/model/table-model.js';
import { atIndex } from '../../core/request/blame.js';
import type { Scope, ScopedEnvironment } from '../../core/request/scope.js';
import type { Caller } from '../database/policy/caller.js';
import type { Row } from '../database/schema/rows.js';
import type { Table } from '../database/schema/table.js';
import type { Item } from '../database/writes/drafts.js';
import { upsert } from '../database/writes/sets.js';
import { write } from '../database/writes/writer.js';
import type { Call } from '../resolve/calls/invoke.js';
import type { Values } from '../resolve/inputs/values.js';
import { bulkOf } from './read-fields.js';

/** A generated mutation. Its rows were judged as they were written, and are not judged again. */
export function rootWriter(
  table: Table,
  { action, bulk: isBulk, by }: GeneratedModel & { readonly action: WriteAction },
  argumentsIn: (env: ScopedEnvironment) => Values,
  callerOf: (scope: Scope) => Caller,
): Call {
  const itemsIn = (args: Values): Item[] => {
    if (!isBulk) return [{ key: args, values: args.input }];
    if (action === 'create' || action === 'upsert')
      return bulkOf(args.inputs).map((values, index) => ({ values, index }));
    if (action === 'delete') return bulkOf(args.ids).map((key, index) => ({ key, index }));
    return bulkOf(args.updates)
      .filter(isObject)
      .map(({ id, input }, index) => ({ key: id, values: input, index }));
  };
  return async (env) => {
    const [caller, items] = [
      callerOf(env.scope),
      itemsIn(isBulk ? bulkArgumentsIn(env, argumentsIn) : argumentsIn(env)),
    ];
    const writing = (): Promise<Row[]> =>
      action === 'upsert'
        ? upsert(caller, table, table.all(by), items)
        : write(caller, (writer) => writer.run(table, action, items));
    const rows = items.length === 0 ? [] : await writing();
    if (action !== 'delete') for (const row of rows) caller.markVisible(table, row);
    return isBulk ? rows : rows[0];
  };
}

/** If an input of the list cannot be made, the error says which. */
function bulkArgumentsIn(env: ScopedEnvironment, argumentsIn: (env: ScopedEnvironment) => Values): Values {
  try {
    return argumentsIn(env);
  } catch (error) {
    const name = present(['inputs', 'updates', 'ids'].find((each) => each in env.args));
    const fails = (item: unknown): boolean => {
      try {
        return !argumentsIn(env.withArgs({ ...env.args, [name]: [item] }));
      } catch {
        return true;
      }
    };
    throw atIndex(error, bulkOf(env.args[name]).findIndex(fails));
  }
}
