import { present, zip } from '../../core/language/invariants.js';
import type { FieldModel, ParameterModel } from '../../core/model/field-model.js';
import type { GeneratedModel } from '../../core/model/table-model.js';
import { forbidden } from '../../core/request/request-errors.js';
import type { Scope, ScopedEnvironment } from '../../core/request/scope.js';
import type { Denials } from '../../restrict/denials.js';
import { linkIn } from '../database/aggregates.js';
import type { Budget } from '../database/policy/budget.js';
import { valueIn } from '../database/policy/in-memory.js';
import { presenceVia } from '../database/policy/visible.js';
import type { Page } from '../database/reads/pages.js';
import { fromId, keyValuesOf } from '../database/schema/keys.js';
import { type Row, RowNotes } from '../database/schema/rows.js';
import type { Relation, Table } from '../database/schema/table.js';
import { requireBulkFits } from '../database/writes/writer.js';
import type { Call, Suppliers } from '../resolve/calls/invoke.js';
import { supplierOf } from '../resolve/calls/invoke.js';
import { isSame } from '../resolve/inputs/sameness.js';
import type { Values } from '../resolve/inputs/values.js';
import { Fetched } from './fetched.js';
import { gathered } from './gathering.js';
import type { Reading } from './reading.js';
import type { Asked } from './selection.js';
import { isAggregate } from './selection.js';

export function bulkOf(list: unknown): unknown[] {
  const items = Array.isArray(list) ? list : [];
  requireBulkFits(items);
  return items;
}

/** Reads the arguments that a generated field or a `Many` takes for itself. */
export function ownArguments(
  [parameter]: readonly ParameterModel[],
  from: Suppliers,
): (env: ScopedEnvironment) => Values {
  const supply = parameter && supplierOf(parameter, from);
  // The parameter is a spread, which gives an object.
  return (env) => (supply?.(env, undefined, env.args) ?? {}) as Values;
}

function askedOf(field: FieldModel, { info, scope }: ScopedEnvironment): Asked {
  return { field, nodes: info.fieldNodes, info, scope };
}

export function rootReader(
  reading: Reading,
  table: Table,
  field: FieldModel,
  generated: GeneratedModel,
  argumentsIn: (env: ScopedEnvironment) => Values,
  { onHidden }: Denials,
): Call {
  const by = table.all(generated.by);
  const explained = async (keys: readonly (readonly unknown[])[], asked: Asked): Promise<(Row | undefined)[]> => {
    const rows = await reading.rows(table, by, keys, asked);
    for (const [key, row] of zip(keys, rows)) await reading.explain(table, by, key, row, asked);
    return rows;
  };
  const find: typeof explained = onHidden ? explained : (keys, asked) => reading.rows(table, by, keys, asked);
  return async (env) => {
    const [args, asked] = [argumentsIn(env), askedOf(field, env)];
    if (generated.action === 'one')
      return (await find([by.map((column) => fromId(column, args[column.member]))], asked))[0];
    if (generated.action === 'page') return (await reading.pages(table, args, asked))[0]?.connection;
    if (generated.action === 'aggregate') return (await reading.aggregates(table, args, asked))[0];
    if (generated.action === 'groups') return reading.groups(table, args, asked);
    if (generated.action === 'deleted')
      return (await reading.pages(table, args, asked, { presence: 'deleted' }))[0]?.connection;
    const keys = bulkOf(args.ids).map((key) => keyValuesOf(table, key));
    return reading.inPlace(table, await find(keys, asked), env.scope);
  };
}

export function relationReader(
  reading: Reading,
  relation: Relation,
  field: FieldModel,
  argumentsIn: (env: ScopedEnvironment) => Values,
  budgetOf: (scope: Scope) => Budget,
  tableOf: (row: unknown) => Table | undefined,
  { onDenied, onHidden }: Denials,
): Call {
  const { owner, from, many, target, to } = relation;
  const shown = (result: unknown, env: ScopedEnvironment, parent: unknown): unknown => {
    const { scope } = env;
    // `Reading.related` gives a page for a Many.
    const page = many && !isAggregate(field) ? (result as Page) : undefined;
    budgetOf(scope).spend('shown', page ? page.nodes.length : 1);
    if (page) return page.connection;
    const isDenied = result === undefined && !field.type.nullable;
    if (!isDenied && !onHidden) return result;
    if (isDenied && !onDenied) throw forbidden();
    const [key, presence] = [from.map((column) => valueIn(owner, parent, column)), presenceVia(relation)];
    return isDenied
      ? reading.trace(target, to, key, env, onDenied, presence).then(() => Promise.reject(forbidden()))
      : reading.explain(target, to, key, result, env, presence).then(() => result);
  };
  const batched = async (env: ScopedEnvironment, parent: unknown, key: unknown[]): Promise<unknown> => {
    const { scope } = env;
    const result = await gathered(scope, field, batchOf(env, field.source), key, async (keys) =>
      reading.related(relation, argumentsIn(env), keys, askedOf(field, env)),
    );
    return shown(result, env, parent);
  };
  return (env, parent) => {
    const { scope } = env;
    const slot = Fetched.of(parent, owner, scope)?.slots?.get(env.info.fieldNodes[0]);
    if (slot !== undefined) {
      const result = present(RowNotes.relatedOf(parent))[slot];
      if (result instanceof Error) throw result;
      return shown(result, env, parent);
    }
    const key = linkIn(parent, relation) ?? from.map((column) => valueIn(owner, parent, column));
    requireOwnKey(relation, tableOf(parent) ?? owner);
    return batched(env, parent, key);
  };
}

/** TypeScript lets a row pass for that of any table with the same members. Its key still names a row of its own table. */
function requireOwnKey({ owner, member, target, onDelete }: Relation, actual: Table): void {
  const theirs = actual.relations.get(member);
  if (actual === owner || (onDelete && theirs?.onDelete && theirs.target === target)) return;
  throw new TypeError(
    `A row of ${actual.label} is shown as ${owner.label}, whose ${member} would be another row's. Declare the field's type as ${actual.label}.`,
  );
}

/** The same object for the parents that select a field alike, with the same arguments, which a wrapper may have changed. */
function batchOf(env: ScopedEnvironment, owner: object): object {
  // Only this function fills the slot.
  const open = (env.scope.recall(owner) as ScopedEnvironment[] | undefined) ?? [];
  const nodes = env.info.fieldNodes;
  const isAlike = ({ info, isOriginal, args }: ScopedEnvironment): boolean =>
    info.fieldNodes.length === nodes.length &&
    info.fieldNodes.every((node, index) => node === nodes[index]) &&
    ((isOriginal && env.isOriginal) || isSame(args, env.args));
  const first = open.findLast(isAlike);
  if (!first) env.scope.keep(owner, [...open, env]);
  return first ?? env;
}
