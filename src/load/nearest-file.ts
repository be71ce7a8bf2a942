import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The file called `name` in `folder`, or in the nearest folder above that has one. */
export function nearestFile(folder: string, name: string): string | undefined {
  const file = join(folder, name);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : nearestFile(dirname(folder), name);
}
