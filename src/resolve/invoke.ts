import type { Environment, Fetch } from '../../core/environment.js';
import type { LinkedModel } from '../../core/linked-model.js';
import type { ParameterModel } from '../../core/model.js';
import type { Inputs } from './inputs.js';

export type Receiver = Readonly<Record<string, unknown>>;

/** Calls a method with its arguments constructed and the rest injected. */
export function invoke(
  receiverOf: (env: Environment) => Receiver,
  member: string,
  parameters: readonly ParameterModel[],
  { linked, inputs }: { linked: LinkedModel; inputs: Inputs },
): Fetch {
  const suppliers = parameters.map((parameter) => supplierOf(parameter, linked, inputs));
  return (env) => {
    const receiver = receiverOf(env);
    const method = receiver[member];
    if (typeof method !== 'function')
      throw new TypeError(`This ${env.info.parentType.name} has no method ${member}().`);
    return method.apply(
      receiver,
      suppliers.map((supply) => supply(env)),
    );
  };
}

function supplierOf(parameter: ParameterModel, linked: LinkedModel, inputs: Inputs): Fetch {
  switch (parameter.kind) {
    case 'argument': {
      const read = inputs.argument(parameter);
      return (env) => read(env.args);
    }
    case 'provided': {
      const type = linked.class(parameter.class);
      const absent = parameter.optional === 'null' ? null : undefined;
      return parameter.optional ? (env) => env.find(type) ?? absent : (env) => env.get(type);
    }
    case 'context':
      return (env) => env.context;
    case 'environment':
      return (env) => env;
  }
}
