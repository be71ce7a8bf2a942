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

/**
 * The same for a type that is only made from `classes`, such as `Pick<Ticket, 'id'>`. What the object has comes first,
 * since it may lack what a getter needs. Reading a missing member in `lacks` throws: to a rule like `!ticket.isSecret`,
 * undefined would pass for an answer.
 */
export function partialStandInFor(classes: readonly Class[], lacks: readonly string[]): StandIn | undefined {
  const members = membersOf(classes);
  const [main] = classes;
  if (!main || (members.size === 0 && lacks.length === 0)) return undefined;
  return lend(main, members, (row, key) => {
    if (key in row) return !(key in Object.prototype);
    if (members.has(key) || typeof key !== 'string' || !lacks.includes(key)) return false;
    throw new TypeError(
      `${main.name}.${key} is needed, but this value is of a type that leaves it out. Keep it in the object.`,
    );
  });
}

/** Makes any object pass for an instance of `type`, even one with nothing to lend, so that its class can be told. */
export function disguiseAs(type: Class): StandIn {
  return lend(type, membersOf([type]));
}

function lend(
  main: Class,
  members: ReadonlyMap<PropertyKey, PropertyDescriptor>,
  prefersOwn?: (row: object, key: PropertyKey) => boolean,
): StandIn {
  const handler: ProxyHandler<Holder> = {
    get({ row }, key, receiver) {
      const member = prefersOwn?.(row, key) ? undefined : members.get(key);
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
