import type { IncomingMessage } from 'node:http';

/** Whether a request comes from no web page, from one of this server, or from one of an allowed origin. */
export function isFromAllowedOrigin({ headers, url = '' }: IncomingMessage, allowed: readonly string[]): boolean {
  const { origin, host } = headers;
  const site = headers['sec-fetch-site'];
  // Browsers send no Origin for an image or a link, whose address can hold a query. A link to GraphiQL has none.
  if (origin === undefined)
    return (site !== 'cross-site' && site !== 'same-site') || !url.includes('?') || allowed.includes('*');
  if (allowed.includes(origin) || allowed.includes('*') || site === 'same-origin') return true;
  return site === undefined && URL.canParse(origin) && new URL(origin).host === host;
}

export const CROSS_ORIGIN = 'Requests from this origin are refused. The server can admit it in allowedOrigins.';

export function headersOf({ headers }: IncomingMessage): Headers {
  return new Headers(Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]));
}
