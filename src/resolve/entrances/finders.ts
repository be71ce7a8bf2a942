import { isObject } from '../../../core/classes.js';
import { isPart } from '../../../core/global-ids.js';
import type { MaybePromise } from '../../../core/maybe-async.js';
import type { ClassId, EntranceModel } from '../../../core/model.js';
import type { ScopedEnvironment } from '../../../core/scope.js';
import { standInFor } from '../../../core/stand-in.js';
import { answersFor } from '../calls/batches.js';
import { invokeOnHolder, labelOf } from '../calls/invoke.js';
import type { Values } from '../inputs/values.js';
import { BARE, settled } from '../outputs/steps.js';
import type { Runtime } from '../runtime.js';
import type { Wanted } from './requests.js';

/** The row for each request, in order, in one call or one statement. All of them have one tenant. */
export type Find = (env: ScopedEnvironment, wanted: readonly Wanted[]) => MaybePromise<readonly unknown[]>;

export function finderFor(runtime: Runtime, entrance: EntranceModel, id: ClassId): Find {
  const { linked, storage } = runtime;
  const { finder, key, within, field } = entrance;
  const type = linked.class(id);
  if (finder.kind === 'stub')
    return (_env, wanted) =>
      wanted.map(({ key, required, tenant }) =>
        withMembers(Object.create(type.prototype), {
          ...required,
          ...key,
          ...(within && { [within.member]: tenant?.value }),
        }),
      );

  if (finder.kind === 'table') {
    const members = key.map(({ member }) => member);
    const read = storage?.byKeys(field, finder.table, within ? [...members, within.member] : members);
    const valuesOf = ({ key, tenant }: Wanted): unknown[] => [
      ...members.map((member) => key[member]),
      ...(tenant ? [tenant.value] : []),
    ];
    // It gives a row or undefined for each key.
    return (env, wanted) => read?.(env, wanted.map(valuesOf)) as Promise<unknown[]>;
  }

  const loader = linked.model.loaders[finder.loader];
  if (!loader) throw new Error('The model refers to a loader that it lacks.');
  const [call, label] = [invokeOnHolder(loader, runtime), labelOf(loader, runtime)];
  const [only] = key;
  const bare = key.length === 1 && !only?.parts ? only?.member : undefined;
  const standIn = standInFor([type]);
  const belongs = (row: Values, tenant: Wanted['tenant']): boolean => {
    // A parent's loader also finds the rows of other classes.
    if (loader.loads !== id && !(row instanceof type) && !runtime.typenames.of(id).includes(String(row.__typename)))
      return false;
    const held = within && (standIn?.(row) ?? row)[within.member];
    return !within || ((isPart(held) || typeof held === 'boolean') && String(held) === String(tenant?.value));
  };
  return async (env, wanted) => {
    const keys = wanted.map((each) => (bare === undefined ? each.key : each.key[bare]));
    const distinct = [...new Set(keys)];
    const rows = await answersFor(label, distinct, (given) => call(env, given));
    const found = await settled(distinct.length === keys.length ? rows : repeated(rows, distinct, keys), BARE);
    return found.map((row, index) =>
      row instanceof Error || (isObject(row) && belongs(row, wanted[index]?.tenant)) ? row : undefined,
    );
  };
}

/** The row of each key, where some keys were asked for more than once. */
function repeated(rows: readonly unknown[], distinct: readonly unknown[], keys: readonly unknown[]): unknown[] {
  const byKey = new Map(distinct.map((each, index) => [each, rows[index]]));
  return keys.map((each) => byKey.get(each));
}

/** The members are defined and not assigned, so that no setter runs and a getter does not stand in the way. */
export function withMembers(object: object, members: Values): object {
  for (const [name, value] of Object.entries(members))
    Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
  return object;
}
