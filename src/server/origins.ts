import type { IncomingMessage } from 'node:http';

/** The head of a request, from Node or from `fetch`. */
export interface Head {
  readonly method: string;
  /** Its path and query. */
  readonly url: string;
  header(name: string): string | undefined;
}

export function headOf(request: IncomingMessage | Request): Head {
  const { method = 'GET', url = '', headers } = request;
  if (isFetchHeaders(headers)) {
    const { host, pathname, search } = new URL(url);
    return {
      method,
      url: pathname + search,
      header: (name) => headers.get(name) ?? (name === 'host' ? host : undefined),
    };
  }
  // Express takes the mount point off `url`.
  return { method, url: Reflect.get(request, 'originalUrl') ?? url, header: (name) => headers[name]?.toString() };
}

function isFetchHeaders(headers: object): headers is Headers {
  return 'get' in headers && typeof headers.get === 'function';
}

export function pathOf({ url }: Head): string | undefined {
  return url.split('?', 1)[0];
}

/** Whether a request comes from no web page, from one of this server, or from one of an allowed origin. */
export function isFromAllowedOrigin({ header, url }: Head, allowed: readonly string[]): boolean {
  const [origin, site] = [header('origin'), header('sec-fetch-site')];
  // Browsers send no Origin for an image or a link, whose address can hold a query. A link to GraphiQL has none.
  if (origin === undefined)
    return (site !== 'cross-site' && site !== 'same-site') || !url.includes('?') || allowed.includes('*');
  if (allowed.includes(origin) || allowed.includes('*') || site === 'same-origin') return true;
  return site === undefined && URL.canParse(origin) && new URL(origin).host === header('host');
}

export const CROSS_ORIGIN = 'Requests from this origin are refused. The server can admit it in allowedOrigins.';
