import type { Draft } from './draft.js';

/** Reads each type that the passes so far have met, and all that those lead to. */
export function readTypes({ types }: Pick<Draft, 'types'>): Promise<void> {
  return types.readDeclared();
}
