import { isObject } from '../../core/classes.js';
import { type BareOrCalled, bareOrCalled, type OnClass } from '../../core/decorator.js';

/** Which way an entity travels. */
export const SchemaOption = {
  /** Output only, which is the default. */
  TYPE: 'type',
  /** Input only, under the class's own name. */
  INPUT: 'input',
  /** Output, and an input whose name ends in `Input`. */
  BOTH: 'both',
} as const;

export type SchemaOption = (typeof SchemaOption)[keyof typeof SchemaOption];

export interface EntityOptions {
  readonly as?: SchemaOption;
  /** Exposes only the members that carry `@Field`. */
  readonly explicit?: boolean;
}

/** Makes a class an object type, or an interface if it is abstract. Its public properties and getters are fields. */
export const Entity: BareOrCalled<OnClass, [options?: SchemaOption | EntityOptions]> = bareOrCalled<
  SchemaOption | EntityOptions
>((given = {}) => {
  const options: EntityOptions = typeof given === 'string' ? { as: given } : given;
  const {
    as = SchemaOption.TYPE,
    explicit = false,
    ...unknown
  } = isObject(options) ? options : { as: String(options) };
  const role = Object.values(SchemaOption).find((option) => option === as);
  if (!role || typeof explicit !== 'boolean' || Object.keys(unknown).length > 0) {
    throw new TypeError('@Entity takes a SchemaOption, or { as: SchemaOption, explicit: boolean }');
  }
  return { kind: 'entity', as: role, explicit };
});
