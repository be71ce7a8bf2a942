import type { Class } from './classes.js';

/** Shows a value as an instance, so that a class's getters and methods run against it. */
export type StandIn = (value: unknown) => Record<string, unknown>;

/** The proxy's target is a holder, because a proxy may not add members to a frozen target. */
interface Holder {
  readonly row: object;
}

/**
 * Lends the getters and methods of `classes` to objects that are not instances. It is undefined when there is nothing
 * to lend. The object is neither copied nor changed.
 */
export function standInFor(classes: readonly Class[]): StandIn | undefined {
  const members = membersOf(classes);
  const [main] = classes;
  return main && members.size > 0 ? lend(main, members) : undefined;
}

/** Makes any object pass for an instance of `type`, even one with nothing to lend, so that its class can be told. */
export function disguiseAs(type: Class): StandIn {
  return lend(type, membersOf([type]));
}

function lend(main: Class, members: ReadonlyMap<PropertyKey, PropertyDescriptor>): StandIn {
  const handler: ProxyHandler<Holder> = {
    get({ row }, key, receiver) {
      const member = members.get(key);
      if (!member) return Reflect.get(row, key);
      if (!member.get) return member.value;
      // A getter with a setter is stored data, which a row holds under the public name.
      return member.set && key in row ? Reflect.get(row, key) : member.get.call(receiver);
    },
    set: ({ row }, key, value) => Reflect.set(row, key, value),
    has: ({ row }, key) => key in row || members.has(key),
    deleteProperty: ({ row }, key) => Reflect.deleteProperty(row, key),
    ownKeys: ({ row }) => Reflect.ownKeys(row),
    getOwnPropertyDescriptor({ row }, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(row, key);
      return descriptor && { ...descriptor, configurable: true };
    },
    getPrototypeOf: () => main.prototype,
  };
  // Callers read members by name, from an instance or from the proxy that acts as one.
  return (value) =>
    (value instanceof main ? value : new Proxy({ row: Object(value) }, handler)) as Record<string, unknown>;
}

function membersOf(classes: readonly Class[]): Map<PropertyKey, PropertyDescriptor> {
  const members = new Map<PropertyKey, PropertyDescriptor>();
  for (const type of classes) {
    for (let holder = type.prototype; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
      for (const key of Reflect.ownKeys(holder)) {
        const member = Reflect.getOwnPropertyDescriptor(holder, key);
        const isCode = member?.get !== undefined || typeof member?.value === 'function';
        if (member && isCode && key !== 'constructor' && !members.has(key)) members.set(key, member);
      }
    }
  }
  return members;
}
