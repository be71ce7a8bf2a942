import { isObject } from '../../../core/language/classes.js';
import { after, type MaybePromise, mapAll } from '../../../core/language/maybe-async.js';
import type { InputValueModel, TypeRef } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { ScopedEnvironment } from '../../../core/request/scope.js';
import { Converted, type Inputs } from './inputs.js';
import { someInput } from './reachable.js';
import { own, type Values } from './values.js';

type Convert = (env: ScopedEnvironment, sent: unknown) => unknown;

/** Runs the converters of inputs, from the inside out. They may be async, so that comes before anything is constructed. */
export class Conversions {
  private readonly converters = new Map<number, Convert>();

  /** @param converterOf Is given a position in `Model.converters`. */
  constructor(
    private readonly linked: LinkedModel,
    private readonly inputs: Inputs,
    private readonly converterOf: (id: number) => Convert,
  ) {}

  /** Gives the same arguments with a `Converted` in place of each value that has a converter. Undefined where none has. */
  of(args: readonly InputValueModel[]): ((values: Values, env: ScopedEnvironment) => MaybePromise<Values>) | undefined {
    if (this.linked.model.converters.length === 0 || !someInput(this.linked, args, 'converters')) return undefined;
    return (values, env) => this.fields(args, values, env);
  }

  private fields(fields: readonly InputValueModel[], values: Values, env: ScopedEnvironment): MaybePromise<Values> {
    const given = fields.filter(({ name }) => own(values, name) !== undefined);
    return after(
      mapAll(given, ({ name, type }) => this.value(type, values[name], name, env)),
      (results) => ({ ...values, ...Object.fromEntries(given.map(({ name }, index) => [name, results[index]])) }),
    );
  }

  private value(ref: TypeRef, value: unknown, label: string, env: ScopedEnvironment): unknown {
    if (value === null || value === undefined) return value;
    const { converters, ...sent } = ref;
    const type = sent.kind === 'named' ? this.linked.type(sent.name) : undefined;
    const inner =
      sent.kind === 'list'
        ? mapAll(Array.isArray(value) ? value : [value], (item) => this.value(sent.of, item, label, env))
        : (type?.kind === 'input' || type?.kind === 'oneOf') && isObject(value) && !('filters' in type)
          ? this.fields(type.fields, value, env)
          : value;
    if (!converters) return inner;
    const start = after(inner, this.inputs.of(sent, label));
    const made = converters.reduce<unknown>(
      (pending, id) => after(pending, (each) => this.converter(id)(env, each)),
      start,
    );
    return after(made, (result) => new Converted(result));
  }

  private converter(id: number): Convert {
    const convert = this.converters.get(id) ?? this.converterOf(id);
    this.converters.set(id, convert);
    return convert;
  }
}
