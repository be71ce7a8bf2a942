import type { Plugin } from 'graphql-yoga';
import { isData, isObject } from '../../core/language/classes.js';
import { isPromise } from '../../core/language/maybe-async.js';

/** What is known of any request. */
export interface RequestDetails {
  /** On a WebSocket, the headers of its opening request. */
  readonly headers: Headers;
  /** On a WebSocket, what the client sent on connecting. */
  readonly connectionParams?: Readonly<Record<string, unknown>>;
}

/** What the context function knows of one operation. */
export interface OperationDetails extends RequestDetails {
  /** Its body is read already. On a WebSocket it is a post with the headers of the opening request. */
  readonly request: Request;
  /** Fires when the client leaves before the operation has ended. */
  readonly signal: AbortSignal;
  /** What is put here is added to the response, as a cookie is. A WebSocket has no response to add it to. */
  readonly responseHeaders: Headers;
  /** Call it before the context is returned. It has a subscription end with `UNAUTHENTICATED` at this time, as when its token does. Of several, the earliest holds. */
  readonly expireAt: (date: Date) => void;
  /** Yoga's context, with all that plugins have added to it. */
  readonly pluginContext: Readonly<Record<string, unknown>>;
}

/** Makes the context value of one operation, or a promise of it. It reaches the model as it is, a class instance too. */
export type ContextFunction = (details: OperationDetails) => unknown;

/** Each holds on every transport. `Infinity` turns one off. */
export interface Limits {
  /** Bytes in a request's body or a socket's message. The default is 1,048,576. */
  readonly requestBytes: number;
  /** Bytes in an answer or an event, and in the rows that it reads from the database. The default is 67,108,864. */
  readonly responseBytes: number;
  /** Nesting of fields, and of values in arguments and variables. The default is 25. */
  readonly depth: number;
  /** Tokens in a document. The default is 15,000. */
  readonly tokens: number;
  /** Aliases in an operation. The default is 500. */
  readonly aliases: number;
  /** Selections in an operation, each times the larger of `first` and `last` on each field around it. The default is 1,000,000. */
  readonly cost: number;
  /** Operations open on one socket. The default is 100. */
  readonly subscriptions: number;
  /** Bytes that may wait for one socket to read them. The default is 16,777,216. */
  readonly backlogBytes: number;
  /** Milliseconds that a client may leave waiting bytes unread. The default is 15,000. */
  readonly stallMs: number;
}

/** What `useModel` takes. */
export interface ModelOptions {
  /** Under `useModel`, the default is Yoga's own context. */
  readonly context?: ContextFunction;
  readonly limits?: Partial<Limits>;
  /** Whether operations are compiled. They are by default. */
  readonly compile?: boolean;
  /** Whether clients may ask for the schema. They may by default. */
  readonly introspection?: boolean;
  /** Takes files in multipart posts: by default 10 MiB of them in one request. It is off by default. */
  readonly uploads?: boolean | { readonly maxBytes?: number };
  /** Gets each unexpected error, of which clients see only that there was one. The default is `console.error`. */
  readonly logError?: (error: unknown) => void;
}

/** What `createHandler` takes. */
export interface HandlerOptions extends ModelOptions {
  /** The endpoint's whole path. The default is `/graphql`. */
  readonly path?: string;
  /** Yoga and Envelop plugins. They run for each operation, on a WebSocket too. */
  // biome-ignore lint/suspicious/noExplicitAny: each plugin declares a context of its own
  readonly plugins?: readonly Plugin<any, any, any>[];
  /** Is asked once for each WebSocket. It refuses one by throwing, or by answering anything falsy but `undefined`. */
  readonly onConnect?: (details: RequestDetails & { readonly request: Request }) => unknown;
  /** Other origins whose pages may call, such as `https://app.example.com`. `*` allows any, without credentials. */
  readonly allowedOrigins?: readonly string[];
  /** Accepts URL-encoded posts, which browsers send across origins without asking. */
  readonly allowFormPosts?: boolean;
  /** Whether browsers get GraphiQL, or what it starts with. By default they do, unless `NODE_ENV` is `production`. */
  readonly graphiql?: boolean | { readonly defaultQuery?: string; readonly headers?: Readonly<Record<string, string>> };
  /** How long `close` waits for requests in flight, in milliseconds. The default is 10,000. */
  readonly graceMs?: number;
}

export interface ServeOptions extends HandlerOptions {
  /** The default is 4000. With 0, any free port is taken. */
  readonly port?: number;
  /** The default is 127.0.0.1, which other machines cannot reach. */
  readonly host?: string;
  /** How long an idle connection stays open. The default of 620,000 outlasts the idle time of common proxies. */
  readonly keepAliveMs?: number;
}

const DEFAULT_LIMITS: Limits = {
  requestBytes: 1024 * 1024,
  responseBytes: 64 * 1024 * 1024,
  depth: 25,
  tokens: 15_000,
  aliases: 500,
  cost: 1_000_000,
  subscriptions: 100,
  backlogBytes: 16 * 1024 * 1024,
  stallMs: 15_000,
};

export interface ModelSettings extends Required<Omit<ModelOptions, 'context'>> {
  readonly context: ContextFunction | undefined;
  readonly limits: Limits;
  readonly uploads: false | { readonly maxBytes: number };
}

export type HandlerSettings = ModelSettings & Required<Omit<HandlerOptions, keyof ModelOptions>>;

export type Settings = HandlerSettings & Required<Omit<ServeOptions, keyof HandlerOptions>>;

const modelDefaults = (): ModelSettings => ({
  context: undefined,
  limits: DEFAULT_LIMITS,
  compile: true,
  introspection: true,
  uploads: false,
  logError: console.error,
});

const handlerDefaults = (): HandlerSettings => ({
  ...modelDefaults(),
  context: () => ({}),
  path: '/graphql',
  plugins: [],
  onConnect: () => true,
  allowedOrigins: [],
  allowFormPosts: false,
  graphiql: process.env.NODE_ENV !== 'production',
  graceMs: 10_000,
});

export function modelSettingsFrom(options: ModelOptions): ModelSettings {
  return settled(modelDefaults(), options, 'useModel');
}

export function handlerSettingsFrom(options: HandlerOptions): HandlerSettings {
  return settled(handlerDefaults(), options, 'createHandler');
}

export function settingsFrom(options: ServeOptions): Settings {
  return settled({ port: 4000, host: '127.0.0.1', keepAliveMs: 620_000, ...handlerDefaults() }, options, 'serve');
}

const isAmount = (value: unknown): boolean => typeof value === 'number' && value >= 0;

/** Whether a value fits an option, and what does. */
const CHECKS: Partial<Record<keyof ServeOptions, readonly [(value: unknown) => boolean, string]>> = {
  context: [(value) => typeof value === 'function', 'a function of { headers, connectionParams }'],
  onConnect: [(value) => typeof value === 'function', 'a function of { headers, connectionParams }'],
  introspection: [(value) => typeof value === 'boolean', 'true or false'],
  keepAliveMs: [(value) => isAmount(value) && Number(value) < 2 ** 30, 'a number of milliseconds'],
  path: [
    (value) => typeof value === 'string' && /^\/[\w./~-]*$/.test(value) && value !== '/health',
    'a plain path, such as /graphql',
  ],
  plugins: [
    (value) => Array.isArray(value) && value.every((each) => isObject(each) && !isPromise(each)),
    'a list of plugins, such as [useDeferStream()]',
  ],
  uploads: [
    (value) =>
      typeof value === 'boolean' ||
      (isData(value) && Object.entries(value).every(([key, most]) => key === 'maxBytes' && isAmount(most))),
    'true, false or { maxBytes }',
  ],
  allowedOrigins: [
    (value) => Array.isArray(value) && value.every(isOrigin),
    "a list of origins without a path, such as ['https://app.example.com']",
  ],
};

/** A misspelt or unfit option is refused, since the default in its place may not be what was meant. */
function settled<T extends ModelSettings>(defaults: T, options: ServeOptions, taker: string): T {
  const limits = overlay(DEFAULT_LIMITS, options.limits ?? {}, 'limit');
  for (const [name, value] of Object.entries(limits))
    if (!isAmount(value)) throw new TypeError(`The limit ${name} must be a number, 0 or more.`);
  const settings = overlay(defaults, options, `option of ${taker}`);
  for (const [name, [fits, spelled]] of Object.entries(CHECKS)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined && !fits(value)) throw new TypeError(`${name} is ${spelled}.`);
  }
  const { uploads = false } = options;
  return { ...settings, limits, uploads: uploads && { maxBytes: 10 * 1024 * 1024, ...(uploads !== true && uploads) } };
}

function overlay<T extends object>(defaults: T, given: object, kind: string): T {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(defaults, key));
  if (unknown) throw new TypeError(`${unknown} is no ${kind}. Use one of: ${Object.keys(defaults).join(', ')}.`);
  return { ...defaults, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

export function isOrigin(origin: string): boolean {
  return origin === '*' || /^[a-z][\w+.-]*:\/\/[^/*]+$/.test(origin);
}
