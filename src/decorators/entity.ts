import { isData, isObject } from '../../core/language/classes.js';
import type { Marking } from '../../core/marks/decorator.js';
import { type BareOrCalled, bareOrCalled, marksIn, type OnClass } from '../../core/marks/decorator.js';
import type { MarkData } from '../../core/marks/marks.js';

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
  /** The members of a `Row` to expose. A list applies decorators to one: `{ id: [Id], title: true }`. */
  readonly fields?: Readonly<Record<string, boolean | readonly (Marking & CallableFunction)[]>>;
}

/** Makes a class an object type, or an interface if it is abstract. Its public properties and getters are fields. */
export const Entity: BareOrCalled<OnClass, [options?: SchemaOption | EntityOptions]> = bareOrCalled<
  SchemaOption | EntityOptions
>((given = {}) => {
  const options: EntityOptions = typeof given === 'string' ? { as: given } : given;
  const {
    as = SchemaOption.TYPE,
    explicit = false,
    fields = {},
    ...unknown
  } = isObject(options) ? options : { as: String(options) };
  const role = Object.values(SchemaOption).find((option) => option === as);
  if (!role || typeof explicit !== 'boolean' || !isData(fields) || Object.keys(unknown).length > 0) {
    throw new TypeError('@Entity takes a SchemaOption, or { as: SchemaOption, explicit: boolean, fields: { ... } }');
  }
  return [{ kind: 'entity', as: role, explicit }, ...Object.entries(fields).flatMap(marksOfListed)];
});

/** What the same decorators would record on the member itself, beside `@Field`. */
function marksOfListed([member, given]: [string, unknown]): MarkData[] {
  if (given === false) return [];
  const lists = given === true ? [] : Array.isArray(given) ? Array.from(given, marksIn) : [undefined];
  if (lists.includes(undefined))
    throw new TypeError(`In the fields of @Entity, ${member} takes true, or a list of this package's decorators`);
  const marks = lists.flatMap((each) => each ?? []);
  const exposing: MarkData[] = marks.some(({ kind }) => kind === 'field') ? [] : [{ kind: 'field', batch: false }];
  return [...exposing, ...marks].map((mark) => ({ ...mark, member }));
}
