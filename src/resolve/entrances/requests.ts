import type { GraphQLSchema } from 'graphql';
import { isObject } from '../../../core/language/classes.js';
import type { TypeRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { EntranceModel, PartModel } from '../../../core/model/model.js';
import { badUserInput } from '../../../core/request/request-errors.js';
import { fromGlobalId } from '../../../core/values/global-ids.js';
import type { Values } from '../inputs/values.js';
import { own } from '../inputs/values.js';

/** What one representation or global id asks for. */
export interface Wanted {
  readonly entrance: EntranceModel;
  /** By the members' own names. */
  readonly key: Values;
  readonly required?: Values;
  /** The tenant as the authorizer is given it, and as the row must hold it. */
  readonly tenant?: { readonly argument: unknown; readonly value: unknown };
}

/** An id that no row can have, which is therefore not found. */
const NO_ROW = Symbol('no row');

/** Reads what a caller asks for. Undefined is a request that names nothing, and a throw one that is malformed. */
export class Requests {
  private readonly entrances = new Map<unknown, EntranceModel[]>();

  constructor(entrances: readonly EntranceModel[]) {
    for (const each of entrances) this.entrances.set(each.type, [...(this.entrances.get(each.type) ?? []), each]);
  }

  ofGlobalId(given: unknown): Wanted | undefined {
    const { type, id = '', within } = fromGlobalId(String(given)) ?? {};
    const entrance = this.entrances.get(type)?.[0];
    const [part] = entrance?.key ?? [];
    if (!entrance || !part || (entrance.within === undefined) !== (within === undefined)) return undefined;
    const key = { id: fromText(part.type, id) };
    if (!entrance.within || within === undefined) return key.id === NO_ROW ? undefined : { entrance, key };
    const value = fromText(entrance.within.type, within);
    const argument = innermost(entrance.within.type).name === 'ID' ? within : value;
    return key.id === NO_ROW || value === NO_ROW ? undefined : { entrance, key, tenant: { argument, value } };
  }

  /** Only the fields of a key, and those that some `@Requires` names, are read. */
  ofRepresentation(given: unknown, schema: GraphQLSchema): Wanted | undefined {
    if (!isObject(given) || typeof given.__typename !== 'string')
      throw badUserInput('A representation is an object with a __typename.');
    const candidates = this.entrances.get(given.__typename);
    if (!candidates) throw badUserInput('This __typename is no entity that this subgraph resolves.');
    const entrance =
      candidates.find((each) => hasKey(each, given, isSet)) ?? candidates.find((each) => hasKey(each, given, isGiven));
    if (!entrance)
      throw badUserInput(`A representation of ${given.__typename} needs all the fields of one of its keys.`);

    const { within, required } = entrance;
    const reading = new Reading(schema);
    const value = within && reading.parsed(within, within.type, given[within.name], true);
    const key = reading.objectOf(entrance.key, given, true);
    const wanted = {
      entrance,
      key,
      required: required?.some((part) => isGiven(given, part)) ? reading.objectOf(required, given, false) : undefined,
      tenant: within && {
        value,
        argument: within.type.kind === 'named' && within.type.numeric ? String(value) : value,
      },
    };
    return reading.isFindable && value !== null && entrance.key.some(({ member }) => key[member] !== null)
      ? wanted
      : undefined;
  }
}

const isGiven = (given: Values, { name }: PartModel): boolean => own(given, name) !== undefined;

const isSet = (given: Values, { name }: PartModel): boolean => (own(given, name) ?? null) !== null;

function hasKey({ key, within }: EntranceModel, given: Values, test: typeof isGiven): boolean {
  for (const part of key) if (!test(given, part)) return false;
  return !within || test(given, within);
}

/** Takes the values of one representation through their scalars. */
class Reading {
  /** False once a key has held an id that no row can have. */
  isFindable = true;

  constructor(private readonly schema: GraphQLSchema) {}

  objectOf(parts: readonly PartModel[], value: unknown, isKey: boolean): Values {
    const object: Record<string, unknown> = {};
    for (const part of parts) {
      const inner = isObject(value) ? own(value, part.name) : undefined;
      if (inner !== undefined || isKey) object[part.member] = this.parsed(part, part.type, inner, isKey);
    }
    return object;
  }

  parsed(part: PartModel, ref: TypeRef, value: unknown, isKey: boolean): unknown {
    if (value === null && ref.nullable) return null;
    if (value === null || value === undefined) throw unfit(part);
    if (ref.kind === 'list') {
      if (!Array.isArray(value)) throw unfit(part);
      return value.map((item) => this.parsed(part, ref.of, item, isKey));
    }
    if (part.parts) {
      if (!isObject(value) || Array.isArray(value)) throw unfit(part);
      return this.objectOf(part.parts, value, isKey);
    }
    const type = this.schema.getType(ref.name);
    if (!type || !('parseValue' in type)) throw unfit(part);
    let result: unknown;
    try {
      result = type.parseValue(value);
    } catch {
      throw unfit(part);
    }
    const converted = ref.kind === 'named' && ref.numeric ? fromText(ref, String(result)) : result;
    if (converted === NO_ROW && !isKey) throw unfit(part);
    this.isFindable &&= converted !== NO_ROW;
    return converted;
  }
}

function unfit({ name }: PartModel): Error {
  return badUserInput(`The field ${name} of this representation is missing, or does not fit its type.`);
}

/** Only the spelling that the value would be sent out in, so that one row never has two ids. */
function fromText(type: TypeRef, text: string): unknown {
  const { name, numeric } = { numeric: false, ...innermost(type) };
  if (!numeric && name !== 'BigInt') return text;
  if (!/^(?:0|-?[1-9]\d{0,37})$/.test(text)) return NO_ROW;
  return numeric ? (Number.isSafeInteger(Number(text)) ? Number(text) : NO_ROW) : BigInt(text);
}

/** What guards are shown of a representation: its key as the loader gets it, and nothing else that the caller sent. */
export function representationOf({ entrance, key }: Wanted): Values {
  return { __typename: entrance.type, ...key };
}
