import { parse, stringify } from 'devalue';
import { type Class, isClass, isObject } from '../../core/classes.js';
import { reasonOf } from '../../core/problems.js';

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
  private readonly revivers: Record<string, (fields: unknown) => unknown> = Object.create(null);

  constructor(classes: readonly Class[] | Readonly<Record<string, Class>>) {
    const named: [string, Class][] = Array.isArray(classes)
      ? classes.map((type) => [type?.name, type])
      : Object.entries(classes);
    for (const [name, type] of named) {
      if (!isClass(type) || !/^[\w$.-]+$/.test(name) || `class:${name}` in this.revivers) {
        throw new TypeError(
          `The classes of a Topic must be defined, each with a name of its own, which ${name} is not. Name them: classes: { Ticket }.`,
        );
      }
      this.reducers[`class:${name}`] = (value) =>
        isObject(value) && Object.getPrototypeOf(value) === type.prototype && { ...value };
      this.revivers[`class:${name}`] = (fields) => revived(type, fields);
    }
    // A small Buffer is a view of a shared pool, all of which would otherwise travel with it.
    this.reducers.Buffer = (value) => Buffer.isBuffer(value) && [value.toString('base64')];
    this.revivers.Buffer = (text) => Buffer.from(String(text), 'base64');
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
      return parse(message.event, this.revivers);
    } catch (cause) {
      throw new TypeError(`it is damaged, or has a class that is not listed here (${reasonOf(cause)})`, { cause });
    }
  }
}

/** No constructor or setter runs, since the fields are already what they made. */
function revived(type: Class, fields: unknown): object {
  if (!isObject(fields)) throw new TypeError(`${type.name} has no fields`);
  return Object.create(type.prototype, Object.getOwnPropertyDescriptors(fields));
}

function refuseUnlisted(value: unknown): false {
  const prototype: unknown = isObject(value) ? Object.getPrototypeOf(value) : null;
  if (!isObject(prototype) || BUILT_IN.includes(prototype)) return false;
  if (value instanceof Promise) throw new TypeError('An event holds a promise. Await it first.');
  throw new TypeError(
    `An instance of ${prototype.constructor?.name} would lose its class, and its restrictions with it. List it in the Topic's classes.`,
  );
}
