import { isClass } from '../../core/language/classes.js';
import type { HookModel } from '../../core/model/model.js';
import type { Scope } from '../../core/request/scope.js';
import type { Supply } from '../resolve/calls/invoke.js';
import { supplierOf } from '../resolve/calls/invoke.js';
import type { StorageHost } from '../resolve/calls/storage.js';

/** Calls a hook in a field's scope, with all that a method can be given. */
export function hookCaller(
  host: StorageHost,
): (hook: HookModel, receiver: object, subject: unknown, scope: Scope) => unknown {
  const suppliers = new Map<HookModel, Supply[]>();
  return (hook, receiver, subject, scope) => {
    const supply = suppliers.get(hook) ?? hook.parameters.map((parameter) => supplierOf(parameter, host));
    suppliers.set(hook, supply);
    return callOn(
      receiver,
      hook,
      supply.map((each) => each(scope.root, subject, {})),
    );
  };
}

/** Calls a hook outside any field, where there is no caller to tell of. */
export function callAlone(hook: HookModel, receiver: object, subject: unknown, database: () => unknown): unknown {
  const values = hook.parameters.map((parameter) => {
    if (parameter.kind === 'subject') return subject;
    if (parameter.kind === 'database') return database();
    if (parameter.kind === 'provided' && parameter.optional) return parameter.optional === 'null' ? null : undefined;
    throw new TypeError(
      `The hook ${classNameOf(receiver)}.${hook.member} has a parameter that only a field can supply. Make it optional, or use unrestricted(Class, { hooks: false }).`,
    );
  });
  return callOn(receiver, hook, values);
}

function callOn(receiver: object, { member }: HookModel, values: readonly unknown[]): unknown {
  const method: unknown = Reflect.get(receiver, member);
  if (typeof method !== 'function') throw new TypeError(`${classNameOf(receiver)} has no method ${member}().`);
  return method.apply(receiver, values);
}

function classNameOf(receiver: object): string {
  return (isClass(receiver) ? receiver : receiver.constructor).name;
}
