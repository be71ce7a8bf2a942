import type { Class } from '../../../core/language/classes.js';
import { after } from '../../../core/language/maybe-async.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { ClassId, MethodModel, ParameterModel } from '../../../core/model/model.js';
import { argumentsAmong } from '../../../core/model/model.js';
import type { Scope, ScopedEnvironment } from '../../../core/request/scope.js';
import { checkedPage } from '../../../core/values/page-args.js';
import type { Conversions } from '../inputs/conversions.js';
import type { Inputs } from '../inputs/inputs.js';
import { plainObjects, type Values } from '../inputs/values.js';

export type Receiver = Readonly<Record<string, unknown>>;

/** Calls a method. `subject` is what a static one works on: an extension's parent, a loader's keys, a converter's value. */
export type Call = (env: ScopedEnvironment, subject?: unknown) => unknown;

export interface Suppliers {
  readonly linked: LinkedModel;
  readonly inputs: Inputs;
  readonly conversions: Conversions;
  instanceOf(id: ClassId): Receiver;
  database(scope: Scope): unknown;
  repository(type: Class, env: ScopedEnvironment): unknown;
}

/** Calls a method with its arguments constructed and the rest injected. */
export function invoke(
  receiverOf: (env: ScopedEnvironment) => Receiver,
  { member, parameters }: Pick<MethodModel, 'member' | 'parameters'>,
  from: Suppliers,
): Call {
  const suppliers = parameters.map((parameter) => supplierOf(parameter, from));
  const only = suppliers.length === 1 ? suppliers[0] : undefined;
  const call = (env: ScopedEnvironment, subject: unknown, args: Values): unknown => {
    const receiver = receiverOf(env);
    const method = receiver[member];
    if (typeof method !== 'function')
      throw new TypeError(`This ${env.info.parentType.name} has no method ${member}().`);
    if (only) return method.call(receiver, only(env, subject, args));
    const values = [];
    for (const supply of suppliers) values.push(supply(env, subject, args));
    return method.apply(receiver, values);
  };
  const convert = from.conversions.of(argumentsAmong(parameters));
  if (!convert) return (env, subject) => call(env, subject, env.args);
  return (env, subject) => after(convert(env.args, env), (args) => call(env, subject, args));
}

/** The same for a method of a class itself, or of the build's one instance of it. */
export function invokeOnHolder(method: MethodModel, from: Suppliers): Call {
  if (method.instance) return invoke(() => from.instanceOf(method.class), method, from);
  // A class is an object that holds its static methods.
  const holder = from.linked.class(method.class) as unknown as Receiver;
  return invoke(() => holder, method, from);
}

/** How messages name a static method. */
export function labelOf(method: MethodModel, { linked }: Suppliers): string {
  return `${linked.model.classes[method.class]?.name}.${method.member}`;
}

/** @param args Those of `env`, after any converters. */
export type Supply = (env: ScopedEnvironment, subject: unknown, args: Values) => unknown;

export function supplierOf(parameter: ParameterModel, from: Suppliers): Supply {
  const { linked, inputs } = from;
  switch (parameter.kind) {
    case 'argument': {
      const read = inputs.argument(parameter);
      return (_env, _subject, args) => read(args);
    }
    case 'page':
    case 'spread': {
      const readers = parameter.arguments.map((argument) => [argument.member, inputs.argument(argument)] as const);
      const plain = plainObjects(parameter.arguments);
      return (_env, _subject, args) => {
        const entries = readers.map(([member, read]) => [member, read(args)]);
        const values = plain(entries.filter(([, value]) => value !== undefined));
        return parameter.kind === 'page' ? checkedPage(values) : values;
      };
    }
    case 'provided': {
      const type = linked.class(parameter.class);
      const absent = parameter.optional === 'null' ? null : undefined;
      return parameter.optional ? (env) => env.find(type) ?? absent : (env) => env.get(type);
    }
    case 'subject':
      return (_env, subject) => subject;
    case 'context':
      return (env) => env.context;
    case 'environment':
      return (env) => env;
    case 'database':
      return (env) => from.database(env.scope);
    case 'repository':
      return (env) => from.repository(linked.class(parameter.class), env);
    case 'info':
      return (env) => env.info;
  }
}
