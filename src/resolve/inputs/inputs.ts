import { isObject, lineageOf } from '../../../core/language/classes.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type {
  ClassId,
  InputFieldModel,
  InputModel,
  InputValueModel,
  NamedRef,
  OneOfModel,
  TypeRef,
} from '../../../core/model/model.js';
import { blaming } from '../../../core/request/blame.js';
import { badUserInput } from '../../../core/request/request-errors.js';
import { markUnsent } from '../../../core/values/unsent.js';
import { conditionFrom } from './filters.js';
import { isDefault } from './sameness.js';
import type { Values } from './values.js';
import { own, plainObjects } from './values.js';

/** Turns what graphql coerced into what the code declares. It never returns a list or an object that it was given. */
export type Construct = (value: unknown) => unknown;

/** What a converter has made of a client's value. */
export class Converted {
  constructor(readonly value: unknown) {}
}

/** Makes the constructors of one build's arguments and inputs. */
export class Inputs {
  private readonly byName = new Map<string, Construct>();

  constructor(private readonly linked: LinkedModel) {}

  /** Reads one argument. A null that its type excludes counts as omitted. */
  argument(model: InputValueModel): (args: Values) => unknown {
    const construct = this.of(model.type, model.name);
    const omitted = whenOmitted(model);
    const forNull = takesNull(model.type) ? null : omitted;
    return (args) => {
      const value = own(args, model.name);
      return value === undefined ? omitted : value === null ? forNull : construct(value);
    };
  }

  /** Makes an object of an input's fields: an instance if `type` has a class. */
  object(type: Pick<InputModel, 'name' | 'class' | 'fields'>): Construct {
    const readers = type.fields.map((field) => [field, this.field(type.name, field)] as const);
    const plain = plainObjects(type.fields);
    const withoutUnsent = this.unsentHider(type);
    // The reader lets only concrete classes be inputs.
    const Class =
      type.class === undefined
        ? undefined
        : (this.linked.class(type.class) as new (
            ...args: unknown[]
          ) => Record<string, unknown>);
    return (value) => {
      if (!isObject(value)) throw badUserInput(`${type.name} needs an object.`);
      const parameters: unknown[] = [];
      const assigned: [member: string, value: unknown][] = [];
      for (const [field, read] of readers) {
        const given = read(value);
        if (field.parameter !== undefined) parameters[field.parameter] = given;
        else if (given !== undefined) assigned.push([field.member, given]);
        else if (!Class && field.filledBy !== undefined)
          assigned.push([field.member, Reflect.construct(this.linked.class(field.filledBy), [])[field.member]]);
      }
      if (!Class) return withoutUnsent(plain(assigned), value);
      const instance = new Class(...parameters);
      for (const [member, given] of assigned) instance[member] = given;
      // A class defines each of its fields as undefined, which would turn "omitted" into "overwrite".
      for (const key of Object.keys(instance)) if (instance[key] === undefined) Reflect.deleteProperty(instance, key);
      return withoutUnsent(instance, value);
    };
  }

  /** For an input of a table: hides from updates what its client could not send, and the defaults of guarded members. */
  private unsentHider({
    class: id,
    fields,
  }: Pick<InputModel, 'class' | 'fields'>): (input: Record<string, unknown>, given: Values) => unknown {
    const { linked } = this;
    const tables =
      linked.model.tables?.flatMap((table) => (table.class === undefined ? [] : [linked.class(table.class)])) ?? [];
    const isOfTable = (each: ClassId): boolean =>
      tables.some(
        (table) => lineageOf(table).includes(linked.class(each)) || lineageOf(linked.class(each)).includes(table),
      );
    const isWhole = id !== undefined && isOfTable(id);
    const rules = isWhole ? linked.marksOf(id).filter(({ kind }) => kind === 'restrict') : [];
    const guarded = fields.filter(
      ({ writeGuards, member, filledBy }) =>
        filledBy !== undefined ||
        writeGuards?.some(([holder]) => isOfTable(holder)) ||
        rules.some((mark) => mark.member === member),
    );
    if (!isWhole && guarded.every((field) => field.default === undefined && field.filledBy === undefined))
      return (input) => input;
    return (input, given) => {
      const isUnsent = (member: string): boolean => {
        const field = fields.find((each) => each.member === member);
        if (!field) return isWhole;
        const value = own(given, field.name);
        return (
          guarded.includes(field) &&
          (value === undefined ? isWhole || field.filledBy !== undefined : isDefault(field, value))
        );
      };
      markUnsent(input, Object.keys(input).filter(isUnsent));
      return input;
    };
  }

  private field(owner: string, model: InputFieldModel): (values: Values) => unknown {
    const label = `${owner}.${model.name}`;
    const construct = this.of(model.type, label);
    const omitted = whenOmitted(model);
    return (values) => {
      const value = own(values, model.name);
      if (value === undefined) return omitted;
      if (value !== null) return construct(value);
      if (takesNull(model.type)) return null;
      const error = badUserInput(`${label} cannot be null. Leave it out, or give it a value.`);
      throw this.linked.model.tables ? blaming(error, [{ name: model.name, coordinate: label }]) : error;
    };
  }

  of(ref: TypeRef, label: string): Construct {
    if (ref.converters)
      return (value) => {
        if (value instanceof Converted) return value.value;
        throw new TypeError(`${label} has a converter, which cannot run here.`);
      };
    if (ref.kind !== 'list') return this.named({ ...ref, kind: 'named' }, label);
    const item = this.of(ref.of, label);
    const forNull = takesNull(ref.of) ? null : undefined;
    return (value) => {
      const items = (Array.isArray(value) ? value : [value]).map((each) =>
        each === null || each === undefined ? forNull : item(each),
      );
      return ref.collection === 'set' ? new Set(items) : items;
    };
  }

  private named(ref: NamedRef, label: string): Construct {
    const type = this.linked.type(ref.name);
    if (type?.kind === 'input' && type.filters) return (value) => conditionFrom(this.linked, type, value);
    if (type?.kind === 'input' || type?.kind === 'oneOf') {
      // Made on first use, since inputs may refer to each other.
      return (value) => this.composite(type)(value);
    }
    const { only, numeric } = ref;
    const spell = (value: unknown): unknown =>
      type?.kind === 'enum' ? type.values.find((each) => each.value === value)?.name : value;
    return (given) => {
      const value = numeric ? numberFromId(given, label) : given;
      if (!only || only.some((allowed) => allowed === value)) return value;
      throw badUserInput(`${label} must be one of: ${only.map(spell).join(', ')}.`);
    };
  }

  private composite(type: InputModel | OneOfModel): Construct {
    let construct = this.byName.get(type.name);
    if (!construct) {
      construct = type.kind === 'input' ? this.object(type) : this.oneOf(type);
      this.byName.set(type.name, construct);
    }
    return construct;
  }

  /** Not every executor checks `@oneOf` in a variable. */
  private oneOf(type: OneOfModel): Construct {
    const members = type.fields.map(
      (field) => [field.name, this.of(field.type, type.name), field.member ?? field.name] as const,
    );
    return (value) => {
      const [chosen, ...others] = isObject(value) ? members.filter(([name]) => own(value, name) !== undefined) : [];
      const given = chosen && isObject(value) ? value[chosen[0]] : null;
      if (chosen && given !== null && others.length === 0)
        return type.keyed ? { [chosen[2]]: chosen[1](given) } : chosen[1](given);
      throw badUserInput(`${type.name} needs exactly one field, which is not null.`);
    };
  }
}

function takesNull({ nullable }: TypeRef): boolean {
  return nullable === 'null' || nullable === 'either';
}

/** Undefined lets the code's own default run. */
function whenOmitted(model: InputValueModel): null | undefined {
  return model.type.nullable === 'null' && !model.computed && model.default === undefined ? null : undefined;
}

/** Only the spelling that the number would be sent out in, so that one row never has two IDs. */
export function numberFromId(id: unknown, label: string): number {
  const number = Number(id);
  if (Number.isSafeInteger(number) && String(number) === String(id)) return number;
  throw badUserInput(`${label} is not a valid ID: it must be a whole number.`);
}
