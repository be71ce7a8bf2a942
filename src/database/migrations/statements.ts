import { present } from '../../../core/language/invariants.js';
import { DatabaseError } from '../connection/errors.js';

export interface FileStatement {
  readonly sql: string;
  /** Where it starts, from 1. */
  readonly line: number;
  /** Its words and names, without comments and text, in lower case. A quoted name keeps its case and its quotes. */
  readonly words: readonly string[];
}

const NAME = String.raw`[A-Za-z_\u0080-\uffff]`;
const TOKEN = new RegExp(
  String.raw`\s+|--[^\n]*|/\*|[eE]?'|"|\$(?:${NAME}(?:${NAME}|\d)*)?\$|${NAME}(?:${NAME}|[\d$])*|[^]`,
  'y',
);
const WORD = new RegExp(`^${NAME}`);

/** Splits a file as psql does: at each semicolon outside quotes, comments, brackets and the body of a routine. */
export function statementsIn(name: string, text: string): FileStatement[] {
  const statements: FileStatement[] = [];
  let [at, line, depth] = [0, 1, 0];
  let open: { start: number; line: number; words: string[]; end: number } | undefined;
  const close = (): void => {
    if (open) statements.push({ sql: text.slice(open.start, open.end), line: open.line, words: open.words });
    open = undefined;
  };
  while (at < text.length) {
    TOKEN.lastIndex = at;
    const opener = present(TOKEN.exec(text))[0];
    const end = endOf(text, opener, at + opener.length);
    if (end < 0) throw new DatabaseError(`${name}:${line} opens ${opener}, and never closes it.`);
    if (opener === '\\') throw new DatabaseError(`${name}:${line} has a command of psql. A migration is plain SQL.`);
    const token = text.slice(at, end);
    if (token === ';' && depth <= 0) close();
    else if (!/^(?:\s|--|\/\*)/.test(opener)) {
      open ??= { start: at, line, words: [], end };
      open.end = end;
      const word =
        WORD.test(opener) && !opener.endsWith("'")
          ? token.replace(/[A-Z]/g, (letter) => letter.toLowerCase())
          : undefined;
      if (word || opener === '"' || token === '.') open.words.push(word ?? token);
      depth += token === '(' ? 1 : token === ')' ? -1 : word ? bodyStep(open.words, depth) : 0;
      // What follows is data, and no SQL.
      if (word === 'stdin' && open.words[0] === 'copy')
        throw new DatabaseError(
          `${name}:${line} copies from stdin, which a migration has none of. Write insert statements.`,
        );
    }
    for (let next = token.indexOf('\n'); next >= 0; next = token.indexOf('\n', next + 1)) line++;
    at = end;
  }
  close();
  return statements;
}

/** The names in `create index concurrently`, as SQL. */
export function concurrentIndexOf({ words }: FileStatement): { name?: string; table: string } | undefined {
  const on = words.indexOf('on');
  const head = /^create (?:unique )?index concurrently(?: if not exists)?(?: (.+))?$/s.exec(
    words.slice(0, on).join(' '),
  );
  if (!head) return undefined;
  const [first = '', dot, second] = words.slice(on + (words[on + 1] === 'only' ? 2 : 1));
  return { name: head[1], table: dot === '.' ? `${first}.${second}` : first };
}

/** The body of `create function ... begin atomic` has semicolons of its own, and ends with the `end` that matches. */
function bodyStep(words: readonly string[], depth: number): number {
  const word = words.at(-1);
  if (words[0] !== 'create' || !words.slice(1, 4).some((each) => each === 'function' || each === 'procedure')) return 0;
  if (word === 'atomic' && words.at(-2) === 'begin') return 1;
  return depth > 0 && (word === 'case' || word === 'end') ? (word === 'case' ? 1 : -1) : 0;
}

/** Where the token that starts with `opener` ends, or -1. */
function endOf(text: string, opener: string, from: number): number {
  const isQuote = /^(?:[eE]?'|"|\$.*\$)$/s.test(opener);
  if (!isQuote && opener !== '/*') return from;
  const closer = opener.startsWith('$') ? opener : opener.slice(-1);
  for (let [at, depth] = [from, 1]; at < text.length; at++) {
    if (!isQuote) {
      const step = text.startsWith('/*', at) ? 1 : text.startsWith('*/', at) ? -1 : 0;
      depth += step;
      if (step !== 0) at++;
      if (depth === 0) return at + 1;
    } else if (opener.length === 2 && closer === "'" && text[at] === '\\') at++;
    else if (text.startsWith(closer, at)) {
      if (closer.length > 1 || text[at + 1] !== closer) return at + closer.length;
      at++;
    }
  }
  return -1;
}
