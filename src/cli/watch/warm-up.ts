import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { importDriver } from '../../database/drivers/driver.js';
import { nearestFile } from '../../load/nearest-file.js';
import { enableTypeScript } from '../../load/typescript-hooks.js';

/**
 * Does ahead what each run needs and no change of a source affects. It runs none of the user's code. A failure is met
 * again by the run itself, which reports it.
 */
export async function warmUp([directory = '.', tsconfig]: readonly string[]): Promise<void> {
  const hooks = enableTypeScript(tsconfig ? resolve(tsconfig) : nearestFile(realpathSync(directory), 'tsconfig.json'));
  await Promise.allSettled([
    hooks.then((release) => release()),
    import('../../crud/index.js'),
    import('../../../scalars/standard.js'),
    importDriver('@electric-sql/pglite'),
  ]);
}
