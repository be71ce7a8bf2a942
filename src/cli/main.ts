#!/usr/bin/env node
import { parseCall } from './calls.js';
import { explanationOf, type Status, WrongCall } from './status.js';
import { flushed, print, warn, warnOfFailure } from './terminal.js';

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
    warnOfFailure(explanationOf(error));
    return 1;
  }
}

run(process.argv.slice(2)).then(async (status) => {
  await flushed();
  // The model's modules may hold a connection open, which would keep the process for ever.
  process.exit(status);
});
