/** What the context function knows of a request. */
export interface RequestDetails {
  /** On a WebSocket, the headers of its opening request. */
  readonly headers: Headers;
  /** On a WebSocket, what the client sent on connecting. */
  readonly connectionParams?: Readonly<Record<string, unknown>>;
}

/** Makes the context value of one operation, or a promise of it. It reaches the model as it is, a class instance too. */
export type ContextFunction = (request: RequestDetails) => unknown;

/** Each holds on every transport. `Infinity` turns one off. */
export interface Limits {
  /** Bytes in a request's body or a socket's message. The default is 1,048,576. */
  readonly requestBytes: number;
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

export interface ServeOptions {
  /** The default is 4000. With 0, any free port is taken. */
  readonly port?: number;
  /** The default is 127.0.0.1, which other machines cannot reach. */
  readonly host?: string;
  readonly context?: ContextFunction;
  readonly limits?: Partial<Limits>;
  /** Other origins whose pages may call, such as `https://app.example.com`. `*` allows any, without credentials. */
  readonly allowedOrigins?: readonly string[];
  /** Accepts URL-encoded posts, which browsers send across origins without asking. */
  readonly allowFormPosts?: boolean;
  /** Whether browsers get GraphiQL, or what it starts with. By default they do, unless `NODE_ENV` is `production`. */
  readonly graphiql?: boolean | { readonly defaultQuery?: string; readonly headers?: Readonly<Record<string, string>> };
  /** Whether repeated queries are compiled. They are by default. */
  readonly compile?: boolean;
  /** Gets each unexpected error, of which clients see only that there was one. The default is `console.error`. */
  readonly logError?: (error: unknown) => void;
  /** How long `close` waits for requests in flight, in milliseconds. The default is 10,000. */
  readonly graceMs?: number;
}

const DEFAULT_LIMITS: Limits = {
  requestBytes: 1024 * 1024,
  depth: 25,
  tokens: 15_000,
  aliases: 500,
  cost: 1_000_000,
  subscriptions: 100,
  backlogBytes: 16 * 1024 * 1024,
  stallMs: 15_000,
};

export type Settings = Required<ServeOptions> & { readonly limits: Limits };

/** A misspelt or unfit option is refused, since the default in its place may not be what was meant. */
export function settingsFrom(options: ServeOptions): Settings {
  const limits = overlay(DEFAULT_LIMITS, options.limits ?? {}, 'limit');
  for (const [name, value] of Object.entries(limits)) {
    if (typeof value !== 'number' || !(value >= 0))
      throw new TypeError(`The limit ${name} must be a number, 0 or more.`);
  }
  const defaults: Required<ServeOptions> = {
    port: 4000,
    host: '127.0.0.1',
    context: () => ({}),
    limits,
    allowedOrigins: [],
    allowFormPosts: false,
    graphiql: process.env.NODE_ENV !== 'production',
    compile: true,
    logError: console.error,
    graceMs: 10_000,
  };
  const settings = { ...overlay(defaults, options, 'option of serve'), limits };
  if (!Array.isArray(settings.allowedOrigins) || !settings.allowedOrigins.every(isOrigin)) {
    throw new TypeError("allowedOrigins is a list of origins without a path, such as ['https://app.example.com'].");
  }
  if (typeof settings.context !== 'function')
    throw new TypeError('context is a function of { headers, connectionParams }.');
  return settings;
}

function overlay<T extends object>(defaults: T, given: Partial<T>, kind: string): T {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(defaults, key));
  if (unknown) throw new TypeError(`${unknown} is no ${kind}. Use one of: ${Object.keys(defaults).join(', ')}.`);
  return { ...defaults, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

export function isOrigin(origin: string): boolean {
  return origin === '*' || /^[a-z][\w+.-]*:\/\/[^/*]+$/.test(origin);
}
