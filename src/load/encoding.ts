import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import { problems } from '../../core/diagnostics/problems.js';

/** Reports a source that is not UTF-8, which is all that Node reads. Its code page could only be guessed. */
export function checkEncoding(file: string, diagnostics: Diagnostics): void {
  const bytes = readOrNothing(file);
  if (bytes.subarray(0, 2).includes(0) || /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2))) {
    diagnostics.report({ file, line: 1 }, problems['source-encoding']('UTF-16'));
  } else if (!isUtf8(bytes)) {
    // What is misread in a comment that is no doc comment does no harm.
    const text = bytes
      .toString()
      .replace(COMMENTS, (part) => (/^\/(?:\/|\*[^*])/.test(part) ? part.replaceAll('\uFFFD', '') : part));
    const line = text.split('\n').findIndex((each) => each.includes('\uFFFD')) + 1;
    if (line > 0)
      diagnostics.report({ file, line }, problems['source-encoding']('not UTF-8, but perhaps Windows-1252'));
  }
}

/** Strings are matched too, so that the slashes in one start no comment. */
const COMMENTS = /(['"])(?:\\.|(?!\1).)*\1|`(?:\\.|[^`])*`|\/\/.*|\/\*[\s\S]*?\*\//g;

function readOrNothing(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    // Loading it fails in better words.
    return Buffer.alloc(0);
  }
}
