import { type ExecutionResult, GraphQLError } from 'graphql';
import { compare } from '../../core/compare.js';

/** The complaints of graphql and graphql-scalars about a value that does not fit its type quote that value, which may be anything. */
const QUOTES_A_VALUE = /^(?:\w+|Enum "\w+") cannot (?:represent|be serialized) |^Value is not /;
const FAILED_IS_TYPE_OF = /^Expected value of type "\w+" but got: /;

/** Keeps what only the server should know from clients. A `GraphQLError` is meant for them, and any other is not. */
export class Masking {
  constructor(private readonly logError: (error: unknown) => void) {}

  /** Errors come in the order of the document, whichever happened first and whichever executor ran. */
  result(result: ExecutionResult): ExecutionResult {
    if (!result.errors) return result;
    // An error without a path is about the request, and no resolver has run.
    const errors = result.errors.map((error) => (error.path ? this.error(error) : error)).sort(byPlace);
    return {
      errors,
      ...('data' in result && { data: result.data }),
      ...(result.extensions && { extensions: result.extensions }),
    };
  }

  error(thrown: unknown): GraphQLError {
    if (thrown instanceof GraphQLError && isMeantForClients(thrown)) return thrown;
    const located = thrown instanceof GraphQLError ? thrown : undefined;
    try {
      this.logError(located?.originalError ?? thrown);
    } catch {
      // A failing logger must not fail the request as well.
    }
    return restated(located, 'Unexpected error.', { code: 'INTERNAL_SERVER_ERROR' });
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
