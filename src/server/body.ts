import type { GraphQLError } from 'graphql';
import { withStatus } from './statuses.js';

export function mediaTypeOf(contentType: string | null | undefined): string | undefined {
  return contentType?.split(';')[0]?.trim().toLowerCase();
}

/** The rest of the body is never read, so its connection cannot serve another request. */
export function refusalOfSize(error: GraphQLError): GraphQLError {
  return withStatus(error, { status: 413, headers: { Connection: 'close' } });
}

/** A request's body. One that declares more than `most` bytes is not read at all, and any other only that far. */
export async function bytesOf(request: Request, most: number, tooLarge: () => Error): Promise<Uint8Array<ArrayBuffer>> {
  if (Number(request.headers.get('content-length')) > most) throw tooLarge();
  // A framework's own parser may have read the stream.
  const chunks = request.body ? [] : [Buffer.from(await request.text())];
  let size = chunks[0]?.length ?? 0;
  // To end the iteration would destroy Node's request, and the socket that the refusal needs.
  const reading = request.body?.[Symbol.asyncIterator]();
  while (reading && size <= most) {
    const { done, value } = await reading.next();
    if (done) break;
    size += value.length;
    chunks.push(Buffer.from(value));
  }
  if (size > most) throw tooLarge();
  return Buffer.concat(chunks);
}

export function unsupportedBody(): GraphQLError {
  return withStatus('Post the request with Content-Type: application/json.', {
    status: 415,
    headers: { Connection: 'close' },
  });
}
