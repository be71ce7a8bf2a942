import {
  type ExecutionArgs,
  type ExecutionResult,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  parse,
  subscribe,
  validate,
} from 'graphql';
import { reasonOf } from '../../../core/diagnostics/problems.js';
import { isObject } from '../../../core/language/classes.js';
import { asError } from '../../../core/request/request-errors.js';
import { execute } from '../../resolve/execute.js';
import type { OperationDetails } from '../../server/options.js';
import { checkContextPath, loadContextModule } from '../context-module.js';
import { Explanations } from '../explanations.js';
import { readWithProgress } from '../models.js';
import type { Run } from '../options.js';
import { startModel } from '../running.js';
import { Fault, type Status, WrongCall } from '../status.js';
import { print, reserveStdout } from '../terminal.js';

export const query: Run = async ([directory = '', source = ''], options) => {
  const variableValues = variablesIn(options.variables ?? '{}');
  const headers = headersIn(options.header ?? []);
  checkContextPath(options.context);
  reserveStdout();

  const read = await readWithProgress([directory], options);
  const supplied = await loadContextModule(options.context, read);
  const explanations = options.explain ? new Explanations() : undefined;
  const { schema, database, close } = await startModel(
    read,
    explanations?.around(supplied.options) ?? supplied.options,
    options,
  );
  const contextValue = await (async () => supplied.context(detailsOf(headers)))().catch((error) => {
    throw new Fault(`The context function of ${options.context} failed (${reasonOf(error)}).`);
  });

  explanations?.start(database);
  let status: Status = 0;
  for await (const result of resultsOf(schema, source, { contextValue, variableValues })) {
    print(JSON.stringify(result, null, 2));
    if (result.errors) status = 1;
  }
  await close();
  return status;
};

/** One result, or one for each event of a subscription. */
async function* resultsOf(
  schema: GraphQLSchema,
  source: string,
  given: Pick<ExecutionArgs, 'contextValue' | 'variableValues'>,
): AsyncGenerator<ExecutionResult> {
  try {
    const document = parse(source);
    const errors = validate(schema, document);
    const run = getOperationAST(document)?.operation === 'subscription' ? subscribe : execute;
    const outcome = errors.length > 0 ? { errors } : await run({ schema, document, ...given });
    yield* Symbol.asyncIterator in outcome ? outcome : [outcome];
  } catch (error) {
    yield { errors: [error instanceof GraphQLError ? error : new GraphQLError(asError(error).message)] };
  }
}

function variablesIn(json: string): Record<string, unknown> {
  try {
    const variables: unknown = JSON.parse(json);
    if (isObject(variables) && !Array.isArray(variables)) return variables;
  } catch {
    // It gets the same answer as JSON of the wrong kind.
  }
  throw new WrongCall(`--variables takes a JSON object, such as '{"id": "1"}'.`);
}

function headersIn(lines: readonly string[]): Headers {
  try {
    return new Headers(
      lines.map((line): [string, string] => [
        line.slice(0, Math.max(line.indexOf(':'), 0)).trim(),
        line.slice(line.indexOf(':') + 1).trim(),
      ]),
    );
  } catch {
    throw new WrongCall("--header takes 'name: value'.");
  }
}

/** No client can leave, and nobody reads the response's headers. */
function detailsOf(headers: Headers): OperationDetails {
  const request = new Request('http://localhost/graphql', { headers });
  return { headers, request, signal: request.signal, responseHeaders: new Headers(), pluginContext: {}, expireAt() {} };
}
