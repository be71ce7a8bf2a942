import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import type { Location } from '../../core/diagnostics/location.js';
import { problems, reasonOf } from '../../core/diagnostics/problems.js';

/** Reports why `file` failed to load, at the line of the user's code that is at fault, in whichever module that is. */
export function reportLoadFailure(error: unknown, file: string, diagnostics: Diagnostics): void {
  const reason = reasonOf(error);
  const [, source, line, fault] = /^(.+):(\d+):\d+: ERROR: (.*)$/m.exec(reason) ?? [];
  if (source && fault) {
    diagnostics.report({ file: source, line: Number(line) }, problems['syntax-error'](fault));
    return;
  }
  const at = missingImport(reason, file) ?? thrownAt(error) ?? { file, line: 1 };
  diagnostics.report(at, problems['load-failed'](reason.replace(/\nRequire stack:.*/s, '')), error);
}

function missingImport(reason: string, loading: string): Location | undefined {
  const [, missing, importer] =
    /^Cannot find (?:module|package) '(.+)'(?: imported from |\nRequire stack:\n- )(.+)/.exec(reason) ?? [];
  if (!missing) return undefined;
  const file = importer && existsSync(importer) ? importer : loading;
  const name = basename(missing).replace(/\.\w+$/, '');
  const lines = readFileSync(file, 'utf8').split('\n');
  const index = lines.findIndex((text) => text.match(/(?:from|import|require\()\s*['"](.*?)['"]/)?.[1]?.includes(name));
  return { file, line: Math.max(index, 0) + 1 };
}

/** The first frame of the stack that is in neither a package nor this library. */
function thrownAt(error: unknown): Location | undefined {
  const ownCode = join(dirname(fileURLToPath(import.meta.url)), '..', '..');
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, place = '', line] of stack.matchAll(
    /^(?:\s+at (?:[^(\n]*\()?)?((?:file:\/\/|\/|[A-Z]:\\).*?):(\d+)(?::\d+\)?)?$/gm,
  )) {
    const file = place.startsWith('file:') ? fileURLToPath(place) : place;
    if (/[\\/]node_modules[\\/]/.test(file) || file.startsWith(ownCode) || !existsSync(file)) continue;
    return { file, line: Number(line) };
  }
  return undefined;
}
