#!/usr/bin/env node
import { ModelError } from '../../core/diagnostics.js';
import { reasonOf } from '../../core/problems.js';
import { parseCall } from './calls.js';
import { Fault, type Status, WrongCall } from './status.js';
import { flushed, paint, print, warn } from './terminal.js';

async function run(args: readonly string[]): Promise<Status> {
  try {
    const call = parseCall(args);
    if (typeof call !== 'string') return await call();
    print(call);
    return 0;
  } catch (error) {
    if (error instanceof WrongCall) {
      warn(`${error.message}\nSee "graphql-model-builder --help".`);
      return 2;
    }
    const isExplained = error instanceof ModelError || error instanceof Fault || !(error instanceof Error);
    warn(
      isExplained
        ? reasonOf(error).replace(
            /^(.*?) ([a-z-]+): /gm,
            (_, at, code) => `${at} ${paint('red', code, process.stderr)}: `,
          )
        : String(error.stack),
    );
    return 1;
  }
}

run(process.argv.slice(2)).then(async (status) => {
  await flushed();
  // The model's modules may hold a connection open, which would keep the process for ever.
  process.exit(status);
});
