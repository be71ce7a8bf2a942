import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { reasonOf } from '../../core/diagnostics/problems.js';
import { Fault } from './status.js';

/** A file's text, whatever an editor, a shell or git did to its encoding and line ends. Undefined if it is missing. */
export function readText(file: string): string | undefined {
  if (!existsSync(file)) return undefined;
  try {
    const bytes = readFileSync(file);
    const encoding =
      bytes[0] === 0xff && bytes[1] === 0xfe
        ? 'utf-16le'
        : bytes[0] === 0xfe && bytes[1] === 0xff
          ? 'utf-16be'
          : 'utf-8';
    return new TextDecoder(encoding).decode(bytes).replaceAll('\r\n', '\n');
  } catch (error) {
    throw new Fault(`${file} cannot be read (${reasonOf(error)}).`);
  }
}

/** A reader sees the old file or the new one, and never a part. */
export function writeAtomically(file: string, text: string): void {
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, text, { flush: true });
    renameSync(draft, file);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new Fault(`${file} cannot be written (${reasonOf(error)}).`);
  }
}
