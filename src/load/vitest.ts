import { pathToFileURL } from 'node:url';
import type { ModuleExports } from '../../core/model/model.js';

interface Vitest {
  readonly vi: { importActual(path: string): Promise<ModuleExports> };
}

/**
 * Vitest runs a test's imports through a module system of its own, and leaves packages such as this one to Node's.
 * Inside a test, this gives a way to import through Vitest's, so that the test and the schema have the same classes.
 */
export function vitestImporter(): ((file: string) => Promise<ModuleExports>) | undefined {
  if (!('__vitest_worker__' in globalThis)) return undefined;
  return async (file) => {
    const { resolve } = await import('import-meta-resolve');
    const { vi }: Vitest = await import(resolve('vitest', pathToFileURL(file).href));
    return vi.importActual(file);
  };
}
