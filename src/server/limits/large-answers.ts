// As one text, an answer is held several times over, and nobody else is served while it is written.

import { randomUUID } from 'node:crypto';
import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { ExecutionResult } from 'graphql';
import type { FetchAPI } from 'graphql-yoga';
import { isObject } from '../../../core/language/classes.js';
import { sizeOf } from './sizes.js';

const LARGE_BYTES = 4 * 1024 * 1024;
const PIECE_BYTES = 64 * 1024;

/** Plugins copy a result, but seldom its data. */
const large = new WeakSet<object>();

export function noteSize({ data }: ExecutionResult, bytes: number): void {
  if (data && bytes > LARGE_BYTES) large.add(data);
}

export function isLarge(result: unknown): result is ExecutionResult {
  return isObject(result) && isObject(result.data) && large.has(result.data) && !result.stringify;
}

/** The type of JSON that Yoga has chosen, which it does not tell: the first that the client accepts. */
export function jsonTypeFor({ headers }: Request): string {
  const first = /application\/(?:graphql-response\+json|json|\*)|\*\/\*/i.exec(headers.get('accept') ?? '')?.[0];
  return first?.includes('+') ? 'application/graphql-response+json' : 'application/json';
}

/**
 * The response that `respond` would give, with the data written as the client reads it.
 *
 * @param respond Is given a mark in place of the data.
 */
export async function inPieces(
  result: ExecutionResult,
  respond: (result: ExecutionResult) => Response | Promise<Response>,
  { Response, ReadableStream }: FetchAPI,
  onError: (error: unknown) => void,
): Promise<Response> {
  const mark = { mark: randomUUID() };
  const frame = await respond({ ...result, data: mark });
  const [before, after] = (await frame.text()).split(JSON.stringify(mark));
  if (before === undefined || after === undefined) return respond(result);
  const texts = (function* () {
    yield before;
    yield* textsOf(result.data);
    yield after;
  })();
  const body = new ReadableStream({
    async pull(controller) {
      await yieldTurn();
      let [piece, isLast] = ['', false];
      try {
        while (piece.length < PIECE_BYTES && !isLast) {
          const step = texts.next();
          if (step.done) isLast = true;
          else piece += step.value;
        }
      } catch (error) {
        // The status has been sent. What the client has is no whole JSON.
        onError(error);
        isLast = true;
      }
      controller.enqueue(Buffer.from(piece));
      if (isLast) controller.close();
    },
  });
  frame.headers.delete('content-length');
  return new Response(body, { status: frame.status, headers: frame.headers });
}

/** Together they are what `JSON.stringify` gives. */
function* textsOf(value: unknown): Generator<string> {
  if (!isObject(value) || 'toJSON' in value || sizeOf(value, PIECE_BYTES) <= PIECE_BYTES) {
    yield JSON.stringify(value) ?? 'null';
  } else if (Array.isArray(value)) {
    for (const [place, item] of value.entries()) {
      yield place === 0 ? '[' : ',';
      yield* textsOf(item);
    }
    yield ']';
  } else {
    let separator = '';
    yield '{';
    for (const [key, member] of Object.entries(value)) {
      if (member === undefined || typeof member === 'function' || typeof member === 'symbol') continue;
      yield `${separator}${JSON.stringify(key)}:`;
      yield* textsOf(member);
      separator = ',';
    }
    yield '}';
  }
}
