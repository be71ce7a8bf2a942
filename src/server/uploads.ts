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
  const form = await new Response(body, { headers: { 'content-type': request.headers.get('content-type') ?? '' } })
    .formData()
    .catch(() => Promise.reject(badRequest('The body is no multipart form.')));
  const files = new Map<string, File>();
  let size = 0;
  form.forEach((part, name) => {
    if (typeof part === 'string') return;
    size += part.size;
    files.set(name, part);
  });
  if (size > maxBytes) throw tooLarge();
  if (body.length - size > limits.requestBytes) throw refusalOfSize(overLimit('requestBytes', limits));

  const params = objectIn(form, 'operations');
  for (const [name, paths] of Object.entries(objectIn(form, 'map'))) {
    const file = files.get(name);
    if (!file || !Array.isArray(paths))
      throw badRequest('Each entry of map names a file of the form, and lists its paths.');
    for (const path of paths) place(file, params, String(path));
  }
  return params;
}

function objectIn(form: FormData, name: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(String(form.get(name)));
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
