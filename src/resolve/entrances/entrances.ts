import type { GraphQLFieldResolver, GraphQLResolveInfo } from 'graphql';
import type { EntranceModel } from '../../../core/model/model.js';
import { modelContextOf } from '../../../core/request/carried-context.js';
import { Environment } from '../../../core/request/environment.js';
import { asError, limitExceeded } from '../../../core/request/request-errors.js';
import type { Scope } from '../../../core/request/scope.js';
import { attachScope, findScope } from '../../../core/request/scope.js';
import type { Values } from '../inputs/values.js';
import type { Runtime } from '../runtime.js';
import type { Guard } from './entrance.js';
import { Entrance } from './entrance.js';
import type { Wanted } from './requests.js';
import { Requests, representationOf } from './requests.js';

const MOST = 10_000;

/** The requests of one way in and one tenant, with their positions in the answer. */
interface Batch {
  readonly entrance: EntranceModel;
  readonly wanted: Wanted[];
  readonly positions: number[];
}

/** Where a run of `_entities`, `node` or `nodes` keeps the type of each of its values. */
const TYPES = {};

/**
 * `_entities`, `node` or `nodes`. What is asked of one type and one tenant runs as a root field of its own, in a scope of its
 * own, and each answer goes back to its position.
 */
export function entrancesResolver(
  runtime: Runtime,
  name: 'node' | 'nodes' | '_entities',
  guard: Guard,
): GraphQLFieldResolver<unknown, unknown> {
  const via = name === '_entities' ? 'key' : 'node';
  const requests = new Requests((runtime.linked.model.entrances ?? []).filter((entrance) => entrance.via === via));
  const argument = { node: 'id', nodes: 'ids', _entities: 'representations' }[name];
  const made = new Map<EntranceModel, Entrance>();
  const entranceOf = (model: EntranceModel): Entrance => {
    const entrance = made.get(model) ?? new Entrance(runtime, model, guard, name === 'node');
    made.set(model, entrance);
    return entrance;
  };

  return async (root, args, context, info) => {
    const given: unknown[] = name === 'node' ? [args.id] : args[argument];
    if (given.length > MOST) throw limitExceeded('bulk', `This exceeds the limit of ${MOST} ${argument}.`);
    const answers: unknown[] = given.map(() => null);
    const batches = batchesOf(given, answers, (each) =>
      via === 'key' ? requests.ofRepresentation(each, info.schema) : requests.ofGlobalId(each),
    );

    const [scopes, types] = [new Array<Scope | undefined>(given.length), new Map<unknown, string>()];
    const open = (values: Values): Environment => {
      const env = new Environment(root, values, modelContextOf(context), info);
      // Executors differ in whether they ask for a type with the path of the field, or of the item.
      env.openScope(runtime).keep(TYPES, types);
      return env;
    };
    const whole = open(args).scope;
    attachScope(info, whole);
    whole.positions = scopes;

    await Promise.all(
      batches.map(async ({ entrance, wanted, positions }) => {
        const own =
          name === 'node'
            ? args.id
            : via === 'key'
              ? wanted.map(representationOf)
              : positions.map((position) => given[position]);
        const env = open({
          [argument]: own,
          ...(entrance.within && { [entrance.within.argument]: wanted[0]?.tenant?.argument }),
        });
        // They count toward the rows of their operation.
        env.scope.previous = whole;
        if (name === 'node') attachScope(info, env.scope);
        const finder = entranceOf(entrance);
        const values = await finder.answer(env, wanted).catch((error) => wanted.map(() => asError(error)));
        for (const [index, position] of positions.entries()) {
          scopes[position] = env.scope;
          answers[position] = finder.typed(values[index], types);
        }
      }),
    );
    return name === 'node' ? answers[0] : answers;
  };
}

/** A request that is malformed gets its error in `answers`. */
function batchesOf(
  given: readonly unknown[],
  answers: unknown[],
  read: (given: unknown) => Wanted | undefined,
): Batch[] {
  const batches = new Map<EntranceModel, Map<unknown, Batch>>();
  for (const [position, each] of given.entries()) {
    try {
      const wanted = read(each);
      if (!wanted) continue;
      const { entrance, tenant } = wanted;
      let batch = batches.get(entrance)?.get(tenant?.value);
      if (!batch) {
        batch = { entrance, wanted: [], positions: [] };
        batches.set(entrance, (batches.get(entrance) ?? new Map<unknown, Batch>()).set(tenant?.value, batch));
      }
      batch.wanted.push(wanted);
      batch.positions.push(position);
    } catch (error) {
      answers[position] = asError(error);
    }
  }
  return [...batches.values()].flatMap((byTenant) => [...byTenant.values()]);
}

/** The type that a value of `Node` or `_Entity` was found and judged as. */
export function enteredAs(value: unknown, info: GraphQLResolveInfo): string {
  // Only `entrancesResolver` fills the slot.
  const name = (findScope(info)?.recall(TYPES) as Map<unknown, string> | undefined)?.get(value);
  if (name === undefined) throw new TypeError('This value was not found by its key, so its type is unknown.');
  return name;
}
