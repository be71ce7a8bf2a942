import { Busboy } from '@fastify/busboy';
import type { GraphQLError } from 'graphql';
import type { GraphQLParams } from 'graphql-yoga';
import { isData, isObject } from '../../core/language/classes.js';
import { present } from '../../core/language/invariants.js';
import { limitExceeded } from '../../core/request/request-errors.js';
import { own } from '../resolve/inputs/values.js';
import { bytesOf, refusalOfSize, unsupportedBody } from './body.js';
import { overLimit } from './limits.js';
import type { Limits, ModelSettings } from './options.js';
import { badRequest, withStatus } from './statuses.js';

/** A page of another origin can post a form without asking, but not with one of these. */
const PREFLIGHT_HEADERS = ['apollo-require-preflight', 'graphql-require-preflight'];

/**
 * The operation in a post of the GraphQL multipart request specification, with its files in place. Yoga's own parser
 * follows any path of the map, so that one index can make a list of billions.
 */
export async function paramsOfUpload(
  request: Request,
  uploads: ModelSettings['uploads'],
  limits: Limits,
): Promise<GraphQLParams> {
  if (!uploads) throw unsupportedBody();
  if (!PREFLIGHT_HEADERS.some((name) => request.headers.has(name)))
    throw withStatus(`An upload needs the header ${PREFLIGHT_HEADERS.join(' or ')}.`, {
      status: 403,
      headers: { Connection: 'close' },
    });
  const { maxBytes } = uploads;
  const tooLarge = (): GraphQLError =>
    refusalOfSize(limitExceeded('maxBytes', `This exceeds the limit of ${maxBytes} bytes of uploads.`));
  const body = await bytesOf(request, maxBytes + limits.requestBytes, tooLarge);
  const { texts, files } = await partsOfForm(body, request.headers.get('content-type') ?? '').catch(() =>
    Promise.reject(badRequest('The body is no multipart form.')),
  );
  const size = [...files.values()].reduce((sum, file) => sum + file.size, 0);
  if (size > maxBytes) throw tooLarge();
  if (body.length - size > limits.requestBytes) throw refusalOfSize(overLimit('requestBytes', limits));

  const params = objectIn(texts, 'operations');
  for (const [name, paths] of Object.entries(objectIn(texts, 'map'))) {
    const file = files.get(name);
    if (!file || !Array.isArray(paths))
      throw badRequest('Each entry of map names a file of the form, and lists its paths.');
    for (const path of paths) place(file, params, String(path));
  }
  return params;
}

/** Node's own parser takes a form only as browsers spell it, and .NET spells it otherwise. */
async function partsOfForm(
  body: Uint8Array,
  contentType: string,
): Promise<{ texts: Map<string, string>; files: Map<string, File> }> {
  const [texts, files] = [new Map<string, string>(), new Map<string, File>()];
  const parser = new Busboy({
    headers: { 'content-type': contentType },
    preservePath: true,
    limits: { fieldSize: body.length, fieldNameSize: body.length },
    // Some clients send each part as a file.
    isPartAFile: (name) => name !== 'operations' && name !== 'map',
  });
  parser.on('field', (name, text) => texts.set(name, text));
  parser.on('file', (name, stream, fileName, _encoding, type) => {
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    stream
      .on('data', (chunk) => chunks.push(chunk))
      .on('end', () => files.set(unescaped(name), new File(chunks, unescaped(fileName ?? name), { type })));
    stream.on('error', (error) => parser.destroy(error));
  });
  await new Promise((resolve, reject) =>
    parser
      .on('finish', () => resolve(undefined))
      .on('error', reject)
      .end(body),
  );
  return { texts, files };
}

/** Browsers escape these three characters in a name, and no other. */
function unescaped(name: string): string {
  return name.replace(/%(?:22|0A|0D)/gi, decodeURIComponent);
}

function objectIn(texts: ReadonlyMap<string, string>, name: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(String(texts.get(name)));
    if (isObject(value) && !Array.isArray(value)) return value;
  } catch {
    // It gets the same answer as JSON of the wrong kind.
  }
  throw badRequest(`The form needs a field ${name}, which holds a JSON object.`);
}

function place(file: File, params: object, path: string): void {
  const keys = path.split('.');
  const last = present(keys.pop());
  const holder = keys.reduce<unknown>((value, key) => (isData(value) ? own(value, key) : undefined), params);
  if (keys[0] !== 'variables' || !isData(holder) || own(holder, last) !== null)
    throw badRequest('Each path of map must lead to a null among the variables.');
  holder[last] = file;
}
