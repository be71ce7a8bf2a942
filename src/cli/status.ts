import { ModelError } from '../../core/diagnostics/diagnostics.js';
import { reasonOf } from '../../core/diagnostics/problems.js';
import { missingCompilerIn } from '../load/compiler.js';

/** 0: fine. 1: a fault was found. 2: a wrong call. */
export type Status = 0 | 1 | 2;

/** The command line is wrong. */
export class WrongCall extends Error {}

/** Something is wrong that the message explains in full. */
export class Fault extends Error {}

/** What to tell of a failure. Only one that nobody foresaw needs its stack. */
export function explanationOf(error: unknown): string {
  const missing = missingCompilerIn(error);
  if (missing) return missing.message;
  const isExplained = error instanceof ModelError || error instanceof Fault || !(error instanceof Error);
  return isExplained ? reasonOf(error) : String(error.stack);
}
