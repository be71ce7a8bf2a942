import { Console } from 'node:console';
import { styleText } from 'node:util';

export type Colour = 'red' | 'green' | 'yellow' | 'cyan' | 'bold' | 'dim';

/** Colour is for terminals only. */
export function paint(colour: Colour, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return stream.isTTY && stream.hasColors() ? styleText(colour, text, { validateStream: false }) : text;
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Sends what the model's modules log to stderr, so that stdout holds the command's result alone. */
export function reserveStdout(): void {
  globalThis.console = new Console(process.stderr);
  // A reader such as `head` may leave early.
  process.stdout.on('error', () => {});
}

/** Resolves once a pipe has taken all that was written, which `process.exit` would cut off. */
export async function flushed(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write('', resolve));
}

/** The codes of build errors stand out. */
export function warnOfFailure(text: string): void {
  warn(text.replace(/^(.*?) ([a-z-]+): /gm, (_, at, code) => `${at} ${paint('red', code, process.stderr)}: `));
}
