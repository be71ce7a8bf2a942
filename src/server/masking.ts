import { type ExecutionResult, GraphQLError } from 'graphql';
import { isObject } from '../../core/language/classes.js';
import { compare } from '../../core/language/compare.js';

/** The complaints of graphql and graphql-scalars about a value that does not fit its type quote that value, which may be anything. */
const QUOTES_A_VALUE = /^(?:\w+|Enum "\w+") cannot (?:represent|be serialized) |^Value is not /;
const FAILED_IS_TYPE_OF = /^Expected value of type "\w+" but got: /;

/** A result, or a part of one that `@defer` or `@stream` sends later. */
interface Partly extends Pick<ExecutionResult, 'errors'> {
  readonly incremental?: readonly Partly[];
}

/** Keeps what only the server should know from clients. A `GraphQLError` is meant for them, and any other is not. */
export class Masking {
  private readonly logged = new WeakSet<object>();
  private readonly endings = new WeakSet<object>();

  constructor(private readonly logError: (error: unknown) => void) {}

  /** Errors come in the order of the document, whichever happened first and whichever executor ran. */
  result<Result extends Partly>(result: Result): Result {
    if (!result.errors && !result.incremental) return result;
    const { errors, incremental, ...rest } = result;
    // An error without a path is about the request, and no resolver has run.
    const masked = errors?.map((error) => (error.path ? this.error(error) : error)).sort(byPlace);
    // It has the same members as `result`.
    return {
      ...(masked && { errors: masked }),
      ...(incremental && { incremental: incremental.map((part) => this.result(part)) }),
      ...rest,
    } as Result;
  }

  error(thrown: unknown): GraphQLError {
    if (thrown instanceof GraphQLError && isMeantForClients(thrown)) return thrown;
    const located = thrown instanceof GraphQLError ? thrown : undefined;
    this.log(located?.originalError ?? thrown);
    this.logged.add(Object(thrown));
    return restated(located, 'Unexpected error.', { code: 'INTERNAL_SERVER_ERROR' });
  }

  /** The same for the error that ends a stream. Yoga makes a last result of it, where a socket must report a failure. */
  ending(thrown: unknown): GraphQLError {
    const error = this.error(thrown);
    const own = restated(error, error.message, error.extensions);
    this.endings.add(own);
    return own;
  }

  isEnding(error: object): boolean {
    return this.endings.has(error);
  }

  /** For Yoga's logger, which repeats what was masked. */
  logUnlessMasked(error: unknown): void {
    if (isObject(error) && !this.logged.has(error)) this.log(error);
  }

  private log(error: unknown): void {
    try {
      this.logError(error);
    } catch {
      // A failing logger must not fail the request as well.
    }
  }
}

/** Another error at the same place in the operation, with nothing else of the first. */
export function restated(
  error: GraphQLError | undefined,
  message: string,
  extensions: Record<string, unknown>,
): GraphQLError {
  return new GraphQLError(message, {
    source: error?.source,
    positions: error?.positions,
    path: error?.path,
    extensions,
  });
}

function isMeantForClients(error: GraphQLError): boolean {
  const { originalError, path, extensions } = error;
  // With a path, it is graphql's wrapping of what a resolver threw.
  if (!path || !originalError) return extensions.code !== undefined || !quotesAValue(error);
  return originalError instanceof GraphQLError && isMeantForClients(originalError);
}

/** A resolver's own error may have the same words, so the stack tells where it is from. Without a stack, it is hidden. */
function quotesAValue({ message, stack = '' }: GraphQLError): boolean {
  if (!QUOTES_A_VALUE.test(message)) return FAILED_IS_TYPE_OF.test(message);
  const frames = stack.match(/^\s+at .*/gm) ?? [];
  return (
    frames.length === 0 ||
    Error.stackTraceLimit < 5 ||
    frames.some((frame) => /\b(?:serialize|coerceOutputValue)\b/.test(frame))
  );
}

function byPlace(a: GraphQLError, b: GraphQLError): number {
  const [from, to] = [a.locations?.[0], b.locations?.[0]];
  const spell = ({ path = [] }: GraphQLError): string => path.map((key) => String(key).padStart(9)).join();
  return (from?.line ?? 0) - (to?.line ?? 0) || (from?.column ?? 0) - (to?.column ?? 0) || compare(spell(a), spell(b));
}
