import type { HookModel } from '../../core/model/model.js';
import type { Scope } from '../../core/request/scope.js';
import type { Change } from '../../core/values/change.js';
import type { Row } from '../database/schema/rows.js';
import type { Call } from '../resolve/calls/invoke.js';
import { supplierOf } from '../resolve/calls/invoke.js';
import type { StorageHost } from '../resolve/calls/storage.js';

/** Calls a hook in a field's scope, with all that a method can be given. */
export function hookCaller(
  host: StorageHost,
): (hook: HookModel, row: Row, change: Change<Row>, scope: Scope) => unknown {
  const suppliers = new Map<HookModel, Call[]>();
  return (hook, row, change, scope) => {
    const supply = suppliers.get(hook) ?? hook.parameters.map((parameter) => supplierOf(parameter, host));
    suppliers.set(hook, supply);
    return callOn(
      row,
      hook,
      supply.map((each) => each(scope.root, change)),
    );
  };
}

/** Calls a hook outside any field, where there is no caller to tell of. */
export function callAlone(hook: HookModel, row: Row, change: Change<Row>, database: () => unknown): unknown {
  const values = hook.parameters.map((parameter) => {
    if (parameter.kind === 'subject') return change;
    if (parameter.kind === 'database') return database();
    if (parameter.kind === 'provided' && parameter.optional) return parameter.optional === 'null' ? null : undefined;
    throw new TypeError(
      `The hook ${row.constructor.name}.${hook.member} has a parameter that only a field can supply. Make it optional, or use unrestricted(Class, { hooks: false }).`,
    );
  });
  return callOn(row, hook, values);
}

function callOn(row: Row, { member }: HookModel, values: readonly unknown[]): unknown {
  const method = row[member];
  if (typeof method !== 'function') throw new TypeError(`${row.constructor.name} has no method ${member}().`);
  return method.apply(row, values);
}
