import { isObject } from '../../../core/language/classes.js';
import { after } from '../../../core/language/maybe-async.js';
import type { FieldModel } from '../../../core/model/field-model.js';
import type { EntranceModel } from '../../../core/model/model.js';
import { hasOutputFields } from '../../../core/model/model.js';
import type { Environment, Fetch } from '../../../core/request/environment.js';
import { asError } from '../../../core/request/request-errors.js';
import type { Present } from '../outputs/outputs.js';
import type { TypeOf } from '../outputs/resolve-type.js';
import { BARE, settled } from '../outputs/steps.js';
import type { Runtime } from '../runtime.js';
import type { Find } from './finders.js';
import { belongingFor, finderFor, withMembers } from './finders.js';
import type { Wanted } from './requests.js';

/** Puts a root field's chain around a call: its authorizer, then its wrappers. */
export type Guard = (field: FieldModel, call: Fetch) => Fetch;

/** Finds the entities of one type by key, under their guards. */
export class Entrance {
  private readonly find: Find;
  private readonly belongs: ReturnType<typeof belongingFor>;
  private readonly present: Present | undefined;
  private readonly typeOf: TypeOf;

  /** @param isSingle Wrappers get one row from their fetcher, and not a list. */
  constructor(
    runtime: Runtime,
    private readonly entrance: EntranceModel,
    private readonly guard: Guard,
    private readonly isSingle: boolean,
  ) {
    const type = runtime.linked.type(entrance.type);
    if (!type || !hasOutputFields(type) || type.class === undefined)
      throw new Error(`The model lacks the entity ${entrance.type}.`);
    this.find = finderFor(runtime, entrance, type.class);
    this.belongs = belongingFor(runtime, entrance, type.class);
    this.present = runtime.outputs.ofField(entrance.field.type);
    this.typeOf = type.kind === 'object' ? () => type.name : runtime.outputs.typeOf(type);
  }

  /** For each request its row, null for one that is missing or denied, or its error. */
  async answer(env: Environment, wanted: readonly Wanted[]): Promise<readonly unknown[]> {
    const { find, present, isSingle, entrance } = this;
    const fetched = await this.guard(entrance.field, (given) =>
      after(find(given, wanted), (rows) => (isSingle ? rows[0] : rows)),
    )(env);
    if (fetched instanceof Error) throw fetched;
    const rows: unknown = isSingle ? [fetched] : (fetched ?? wanted.map(() => null));
    if (!Array.isArray(rows) || rows.length !== wanted.length)
      throw new TypeError(`A wrapper of ${entrance.type} must return one value for each key, in order, or null.`);
    const judged = (await settled<unknown>(rows, BARE)).map((row, index) => {
      try {
        if (!(row instanceof Error) && !(isObject(row) && this.belongs(row, wanted[index]))) return null;
        return present ? present(row, env.scope) : row;
      } catch (error) {
        return asError(error);
      }
    });
    // Rules have judged the stored row. What the caller adds goes on a copy, since a loader's row may be anybody's.
    return (await settled(judged, BARE)).map((row, index) => {
      const { required } = wanted[index] ?? {};
      return required && entrance.finder.kind !== 'stub' && isObject(row) && !(row instanceof Error)
        ? withMembers(copyOf(row), required)
        : row;
    });
  }

  /** Notes a value's type. An object that two loaders share is copied, so that each position has its own type's guards. */
  typed(value: unknown, types: Map<unknown, string>): unknown {
    if (value instanceof Error) return value;
    if (!isObject(value)) return null;
    const name = this.typeOf(value);
    if (name instanceof Error) return name;
    const own = (types.get(value) ?? name) === name ? value : copyOf(value);
    types.set(own, name);
    return own;
  }
}

function copyOf(row: object): object {
  const members = Object.getOwnPropertyDescriptors(row);
  for (const key of Reflect.ownKeys(members)) Reflect.get(members, key).configurable = true;
  return Object.create(Object.getPrototypeOf(row), members);
}
