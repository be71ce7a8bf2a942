import { parse, stringify } from 'devalue';
import { reasonOf } from '../../core/diagnostics/problems.js';
import { type Class, isClass, isObject } from '../../core/language/classes.js';
import { classOf, isRef, ref } from '../../core/values/references.js';

/**
 * A message is `{ version, event }`, where `event` is in devalue's format and an instance is tagged `class:` and its
 * name. Raise the version when an older release could misread a message, and keep reading every earlier one.
 */
const WIRE_VERSION = 1;

export interface Message {
  readonly version: number;
  readonly event: string;
}

/** What devalue carries by itself. It would also take their subclasses, and lose the class. */
const BUILT_IN: readonly unknown[] = [Object, Array, Date, Map, Set, RegExp, URL, Uint8Array, ArrayBuffer].map(
  (type) => type.prototype,
);

/** Carries events between processes with their classes, so that the same restrictions apply on arrival. */
export class Wire {
  private readonly reducers: Record<string, (value: unknown) => unknown> = {};
  private readonly classes = new Map<string, Class>();

  constructor(classes: readonly Class[] | Readonly<Record<string, Class>>) {
    const named: [string, Class][] = Array.isArray(classes)
      ? classes.map((type) => [type?.name, type])
      : Object.entries(classes);
    for (const [name, type] of named) {
      if (!isClass(type) || !/^[\w$.-]+$/.test(name) || this.classes.has(name)) {
        throw new TypeError(
          `The classes of a Topic must be defined, each with a name of its own, which ${name} is not. Name them: classes: { Ticket }.`,
        );
      }
      this.reducers[`class:${name}`] = (value) =>
        isObject(value) && Object.getPrototypeOf(value) === type.prototype && fieldsOf(value);
      this.classes.set(name, type);
    }
    this.reducers.Ref = (value) => {
      if (!isRef(value)) return false;
      const [name] = named.find(([, type]) => type === classOf(value)) ?? [];
      if (name) return [name, value.key];
      throw new TypeError(`An event holds a reference to ${classOf(value).name}. List it in the Topic's classes.`);
    };
    // A small Buffer is a view of a shared pool, all of which would otherwise travel with it.
    this.reducers.Buffer = (value) => Buffer.isBuffer(value) && [value.toString('base64')];
    this.reducers.unlisted = refuseUnlisted;
  }

  encode(event: unknown): Message {
    return { version: WIRE_VERSION, event: stringify(event, this.reducers) };
  }

  /** Throws for anything that is not a whole message of a known version, with known classes. */
  decode(message: unknown): unknown {
    if (!isObject(message) || typeof message.version !== 'number') throw new TypeError('it is not from a Topic');
    if (message.version !== WIRE_VERSION)
      throw new TypeError(`it has version ${message.version}, and this release reads version ${WIRE_VERSION}`);
    if (typeof message.event !== 'string') throw new TypeError('it has no event');
    try {
      return this.revive(message.event);
    } catch (cause) {
      throw new TypeError(`it is damaged, or has a class that is not listed here (${reasonOf(cause)})`, { cause });
    }
  }

  private revive(text: string): unknown {
    // In a cycle, devalue hands over an instance's fields before it has filled them, and again afterwards.
    const instances = new Map<object, object>();
    const revivers: Record<string, (value: unknown) => unknown> = {
      Buffer: (bytes) => Buffer.from(String(bytes), 'base64'),
      Ref: (parts) => {
        const [name, key] = Array.isArray(parts) ? parts : [];
        const type = this.classes.get(name);
        if (!type) throw new TypeError(`it refers to ${name}`);
        return ref(type, key);
      },
    };
    for (const [name, type] of this.classes) {
      revivers[`class:${name}`] = (fields) => {
        if (!isObject(fields)) throw new TypeError(`${name} has no fields`);
        if (!instances.has(fields)) instances.set(fields, Object.create(type.prototype));
        return instances.get(fields);
      };
    }
    const event: unknown = parse(text, revivers);
    // No constructor or setter runs, since the fields are already what they made.
    for (const [fields, instance] of instances)
      Object.defineProperties(instance, Object.getOwnPropertyDescriptors(fields));
    return event;
  }
}

function fieldsOf(instance: object): object {
  if ([Array, Map, Set, Date].some((type) => instance instanceof type))
    throw new TypeError(
      `${instance.constructor.name} extends a built-in class, whose contents would be lost. Hold them in a member.`,
    );
  return instance instanceof Error ? { ...instance, message: instance.message } : { ...instance };
}

function refuseUnlisted(value: unknown): false {
  const prototype: unknown = isObject(value) ? Object.getPrototypeOf(value) : null;
  if (!isObject(prototype) || BUILT_IN.includes(prototype)) return false;
  if (value instanceof Promise) throw new TypeError('An event holds a promise. Await it first.');
  throw new TypeError(
    `An instance of ${prototype.constructor?.name} would lose its class, and its restrictions with it. List it in the Topic's classes.`,
  );
}
