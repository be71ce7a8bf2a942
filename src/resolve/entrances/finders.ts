import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { standInFor } from '../../../core/language/stand-in.js';
import type { ClassId } from '../../../core/model/field-model.js';
import type { EntranceModel } from '../../../core/model/model.js';
import type { ScopedEnvironment } from '../../../core/request/scope.js';
import { isPart } from '../../../core/values/global-ids.js';
import { answersFor } from '../calls/batches.js';
import { invokeOnHolder, labelOf } from '../calls/invoke.js';
import type { Values } from '../inputs/values.js';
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
        withMembers(Reflect.construct(type, []), {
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
  return async (env, wanted) => {
    const keys = wanted.map((each) => (bare === undefined ? each.key : each.key[bare]));
    const distinct = [...new Set(keys)];
    const rows = await answersFor(label, distinct, (given) => call(env, given));
    return distinct.length === keys.length ? rows : repeated(rows, distinct, keys);
  };
}

/** Whether a row is of the class and the tenant that were asked for. A wrapper's answer is asked too, since it may be from a cache. */
export function belongingFor(
  { linked, typenames }: Runtime,
  { finder, within }: EntranceModel,
  id: ClassId,
): (row: Values, wanted: Wanted | undefined) => boolean {
  const type = linked.class(id);
  const standIn = standInFor([type]);
  // A parent's loader also finds the rows of other classes.
  const isParents = finder.kind === 'loader' && linked.model.loaders[finder.loader]?.loads !== id;
  return (row, wanted) => {
    if (isParents && !(row instanceof type) && !typenames.of(id).includes(String(row.__typename))) return false;
    // A statement has asked for the tenant, and leaves a column out only where no wrapper runs.
    if (!within || (finder.kind === 'table' && row instanceof type && !(within.member in row))) return true;
    const held = (standIn?.(row) ?? row)[within.member];
    return (isPart(held) || typeof held === 'boolean') && String(held) === String(wanted?.tenant?.value);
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
