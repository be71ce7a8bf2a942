import { reasonOf } from '../../core/diagnostics/problems.js';
import { isObject } from '../../core/language/classes.js';
import type { ServeOptions } from '../server/options.js';
import type { Options } from './options.js';
import { Fault } from './status.js';

export function serveFlagsIn({ port, host, allowOrigin }: Options): ServeOptions {
  return {
    ...(port !== undefined && { port: Number(port) }),
    ...(host !== undefined && { host }),
    ...(allowOrigin && { allowedOrigins: allowOrigin }),
  };
}

export function failureToListen(error: unknown): Fault {
  const isTaken = isObject(error) && error.code === 'EADDRINUSE';
  return new Fault(
    isTaken
      ? `Port ${error.port} is in use. Choose another with --port.`
      : `The server cannot start: ${reasonOf(error)}`,
  );
}
