import { type GraphQLInputType, getNamedType, isInputObjectType } from 'graphql';
import { isObject } from '../../../core/language/classes.js';
import type { Values } from '../../resolve/inputs/values.js';

/** An argument or an input field. */
export interface Slot {
  readonly name: string;
  readonly type: GraphQLInputType;
}

/** Renames the keys of input values, from the names of one schema to those of the other. Scalars are left whole. */
export class KeyRenaming {
  /** @param nameOf What the other schema calls a slot. */
  constructor(private readonly nameOf: (slot: Slot) => string) {}

  slots(slots: readonly Slot[], values: Values): Values {
    const renamed: Record<string, unknown> = Object.create(Object.getPrototypeOf(values));
    for (const slot of slots)
      if (Object.hasOwn(values, slot.name)) renamed[this.nameOf(slot)] = this.value(slot.type, values[slot.name]);
    return renamed;
  }

  value(type: GraphQLInputType | undefined, value: unknown): unknown {
    const named = getNamedType(type);
    if (!isInputObjectType(named) || !isObject(value)) return value;
    return Array.isArray(value)
      ? value.map((item) => this.value(named, item))
      : this.slots(Object.values(named.getFields()), value);
  }

  /** A path that starts at one of `slots`. */
  path(slots: readonly Slot[], [key, ...rest]: readonly (string | number)[]): (string | number)[] {
    if (key === undefined) return [];
    if (typeof key === 'number') return [key, ...this.path(slots, rest)];
    const slot = slots.find(({ name }) => name === key);
    const type = getNamedType(slot?.type);
    return [
      slot ? this.nameOf(slot) : key,
      ...this.path(isInputObjectType(type) ? Object.values(type.getFields()) : [], rest),
    ];
  }
}
