/** The compiler is an optional dependency, since serving from an index needs none. */
class MissingCompiler extends Error {}

/** An error that says what to do, if this one is about a package of the compiler that is not installed. */
export function missingCompilerIn(error: unknown): Error | undefined {
  if (error instanceof MissingCompiler) return error;
  const name = /^Error[^:]*: Cannot find (?:package|module) '(typescript|tsx)\b/.exec(String(error))?.[1];
  const remedy =
    'Install without --omit=optional, or serve the compiled model with its index, which "graphql-model-builder index" writes.';
  return name
    ? new MissingCompiler(`Reading TypeScript needs the optional package ${name}, which is not installed. ${remedy}`, {
        cause: error,
      })
    : undefined;
}
