import type { StandardSchemaV1 } from '@standard-schema/spec';
import { GraphQLError } from 'graphql';
import { isData, isObject } from '../../../core/language/classes.js';
import { after, type MaybePromise, mapAll } from '../../../core/language/maybe-async.js';
import type { InputValueModel, MarkRef, TypeRef } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { Fetch } from '../../../core/request/environment.js';
import type { Form } from './forms.js';
import { numberFromId } from './inputs.js';
import { someInput } from './reachable.js';
import { restored } from './restoring.js';
import { validateOnce } from './validate-once.js';
import { own, type Values } from './values.js';

/** One entry of `extensions.issues`. The path starts at the argument's name. */
export interface ValidationIssue {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

/** The one error that lists what the schemas found. */
export class InvalidInput extends GraphQLError {
  declare readonly issues: readonly ValidationIssue[];

  declare readonly form: Form | undefined;

  constructor(issues: readonly ValidationIssue[], form?: Form) {
    const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : '';
    super(`Invalid ${issues[0]?.path.join('.')}: ${issues[0]?.message}${more}`, {
      extensions: { code: 'BAD_USER_INPUT', issues, ...(form && blameIn(issues, form)) },
    });
    Object.defineProperties(this, { issues: { value: issues }, form: { value: form } });
  }
}

/** The first row that has an issue, and its members that have. */
function blameIn(issues: readonly ValidationIssue[], { isBulk, depth }: Form): object {
  const index = isBulk ? issues[0]?.path[1] : undefined;
  const members = issues.flatMap(({ path }) => (isBulk && path[1] !== index ? [] : (path[depth] ?? [])));
  return { members: [...new Set(members)], ...(typeof index === 'number' && { index }) };
}

type Path = ValidationIssue['path'];

/** A value as its schemas left it, and what they found. */
interface Checked<T = unknown> {
  readonly value: T;
  readonly issues: readonly ValidationIssue[];
}

/** Runs the `@Validate` schemas of one build on arguments as graphql coerced them, from the inside out. */
export class Validation {
  constructor(private readonly linked: LinkedModel) {}

  /** Runs `fetch` on valid arguments only. It is `fetch` itself when they have no schema. */
  before(args: readonly InputValueModel[], fetch: Fetch, form?: Form): Fetch {
    const validate = this.of(args, form);
    return validate ? (env) => after(validate(env.args), (valid) => fetch(env.withArgs(valid))) : fetch;
  }

  of(args: readonly InputValueModel[], form?: Form): ((values: Values) => MaybePromise<Values>) | undefined {
    if (!someInput(this.linked, args, 'validators')) return undefined;
    return (values) =>
      after(this.fields(args, values, []), ({ value, issues }) => {
        if (issues.length > 0) throw new InvalidInput(issues, form);
        return value;
      });
  }

  private fields(fields: readonly InputValueModel[], values: Values, path: Path): MaybePromise<Checked<Values>> {
    // Whether a value may be absent is for its type to say.
    const given = fields.filter(({ name }) => own(values, name) !== undefined && values[name] !== null);
    const checks = mapAll(given, ({ name, type, validators }) =>
      after(this.inside(type, values[name], [...path, name]), (checked) =>
        this.apply(validators, type, checked, [...path, name]),
      ),
    );
    return after(checks, (results) => ({
      value: { ...values, ...Object.fromEntries(given.map(({ name }, index) => [name, results[index]?.value])) },
      issues: results.flatMap(({ issues }) => issues),
    }));
  }

  private inside(ref: TypeRef, value: unknown, path: Path): MaybePromise<Checked> {
    if (ref.kind === 'list' && Array.isArray(value)) {
      return after(
        mapAll(value, (item, index) => this.inside(ref.of, item, [...path, index])),
        (results) => ({
          value: results.map((result) => result.value),
          issues: results.flatMap(({ issues }) => issues),
        }),
      );
    }
    if (ref.kind !== 'named' || value === null) return { value, issues: [] };
    const type = this.linked.type(ref.name);
    if ((type?.kind !== 'input' && type?.kind !== 'oneOf') || !isObject(value)) {
      return { value: ref.numeric ? numberFromId(value, path.join('.')) : value, issues: [] };
    }
    const { validators, excused } = type.kind === 'input' ? type : { validators: undefined, excused: undefined };
    const absent = excused?.filter((name) => own(value, name) === undefined);
    return after(this.fields(type.fields, value, path), (checked) =>
      this.apply(validators, ref, checked, path, absent),
    );
  }

  /** @param absent Fields that a `Pick` or a `Partial` was not sent. A class's schema neither misses them nor fills them in. */
  private apply(
    validators: readonly MarkRef[] = [],
    type: TypeRef,
    start: Checked,
    path: Path,
    absent: readonly string[] = [],
  ): MaybePromise<Checked> {
    return validators.reduce((pending: MaybePromise<Checked>, ref) => {
      const mark = this.linked.mark(ref);
      // The reader refers only to `@Validate` marks, and that decorator has checked its schema.
      const schema = (mark.kind === 'validate' ? mark.schema : undefined) as StandardSchemaV1;
      return after(pending, ({ value, issues }) =>
        after(validateOnce(schema, value), (result): Checked => {
          if (!result.issues)
            return { value: without(absent, restored(this.linked, type, value, result.value, schema)), issues };
          const relevant = result.issues.filter(
            ({ path: [first] = [] }) => first === undefined || !absent.includes(String(keyOf(first))),
          );
          if (relevant.length === 0 && result.issues.length > 0) return { value, issues };
          const found = relevant.map((issue) => ({
            path: [...path, ...(issue.path ?? []).map(keyOf)],
            message: issue.message,
          }));
          return { value, issues: [...issues, ...(found.length > 0 ? found : [{ path, message: 'Invalid value' }])] };
        }),
      );
    }, start);
  }
}

function keyOf(segment: PropertyKey | StandardSchemaV1.PathSegment): string | number {
  const key = typeof segment === 'object' ? segment.key : segment;
  return typeof key === 'number' ? key : String(key);
}

function without(keys: readonly string[], value: unknown): unknown {
  return keys.length > 0 && isData(value)
    ? Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key)))
    : value;
}
