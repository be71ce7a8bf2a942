import { readFileSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { compare } from '../language/compare.js';
import type { Location } from './location.js';
import type { DiagnosticCode, Problem } from './problems.js';

/** One problem in a model. */
export interface Diagnostic {
  /** Stable across releases. */
  readonly code: DiagnosticCode;
  /** Names the member and states the remedy. */
  readonly message: string;
  /** An absolute path. It is a directory when the problem is in no one file. */
  readonly file: string;
  /** Counted from 1. It is 0 when `file` is a directory or cannot be read. */
  readonly line: number;
}

/** A failed build. `diagnostics` holds every problem found, and the message shows each with its code frame. */
export class ModelError extends Error {
  override readonly name = 'ModelError';
  declare readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[], options?: ErrorOptions) {
    const count = diagnostics.length === 1 ? '1 problem' : `${diagnostics.length} problems`;
    super([`The model has ${count}.`, ...diagnostics.map(describe)].join('\n\n'), options);
    // The fault is in the user's files, so our frames, and a second printing of the list, would only bury it.
    this.stack = `${this.name}: ${this.message}`;
    Object.defineProperty(this, 'diagnostics', { value: diagnostics });
  }
}

interface Group {
  readonly summary: (count: number) => Problem;
  readonly messages: Set<string>;
  /** The key of the one diagnostic that stands for them. */
  shown?: string;
}

/** Collects the problems of one build. */
export class Diagnostics {
  private readonly found = new Map<string, Diagnostic>();
  private readonly doubts = new Map<string, Diagnostic>();
  private readonly groups = new Map<Location, Group>();
  private cause: unknown;

  /** @param root The directory that locations are relative to. */
  constructor(private readonly root: string) {}

  /** @param cause What the user's own code threw. The first becomes the `cause` of the `ModelError`. */
  report(at: Location, problem: Problem, cause?: unknown): void {
    this.cause ??= cause;
    const group = this.groupOf(at, problem);
    if (!group) return void this.addTo(this.found, at, problem);
    const { size } = group.messages.add(problem.message);
    if (group.shown) this.found.delete(group.shown);
    group.shown = this.addTo(this.found, at, size > 1 ? group.summary(size) : problem);
  }

  /** The same place, at which several problems are reported as one `summary`. */
  together(at: Location, summary: Group['summary']): Location {
    if (this.groups.has(at)) return at;
    const place = { ...at };
    this.groups.set(place, { summary, messages: new Set() });
    return place;
  }

  /** graphql's validation knows places by their line alone. */
  private groupOf(at: Location, { code }: Problem): Group | undefined {
    if (code !== 'invalid-schema') return this.groups.get(at);
    return [...this.groups].find(([{ file, line }]) => file === at.file && line === at.line)?.[1];
  }

  warn(at: Location, problem: Problem): void {
    this.addTo(this.doubts, at, problem);
  }

  /** Ends a build: with a `ModelError`, or else with its warnings. */
  conclude(onWarning: (warning: Diagnostic) => void = printWarning): void {
    this.throwIfAny();
    for (const warning of sorted(this.doubts)) onWarning(warning);
  }

  private addTo(list: Map<string, Diagnostic>, at: Location, { code, message }: Problem): string {
    const file = resolve(this.root, at.file);
    const key = `${file}:${at.line}:${message}`;
    list.set(key, { code, message, file, line: at.line });
    return key;
  }

  /** Ends the build with this problem and those found so far. */
  fail(at: Location, problem: Problem): never {
    this.report(at, problem);
    throw this.error();
  }

  has(code: DiagnosticCode): boolean {
    return [...this.found.values()].some((diagnostic) => diagnostic.code === code);
  }

  /** How a message mentions another place. */
  mention(at: Location): string {
    return position(resolve(this.root, at.file), at.line);
  }

  throwIfAny(): void {
    if (this.found.size > 0) throw this.error();
  }

  error(): ModelError {
    return new ModelError(sorted(this.found), this.cause === undefined ? undefined : { cause: this.cause });
  }
}

function sorted(list: ReadonlyMap<string, Diagnostic>): Diagnostic[] {
  return [...list.values()].sort((a, b) => compare(a.file, b.file) || a.line - b.line);
}

function printWarning(warning: Diagnostic): void {
  process.stderr.write(`Warning: ${describe(warning)}\n\n`);
}

function describe({ code, message, file, line }: Diagnostic): string {
  return [`${position(file, line)} ${code}: ${message}`, ...codeFrame(file, line)].join('\n');
}

function position(file: string, line: number): string {
  const near = relative(process.cwd(), file) || '.';
  const shown = near.startsWith('..') || isAbsolute(near) ? file : near;
  return line > 0 ? `${shown}:${line}` : shown;
}

function codeFrame(file: string, line: number): string[] {
  if (line === 0) return [];
  let lines: string[];
  try {
    lines = readFileSync(file, 'utf8')
      .trimEnd()
      .replace(/^\uFEFF/, '')
      .split(/\r\n|\r|\n/);
  } catch {
    // A deployed model has no sources to show.
    return [];
  }
  const first = Math.max(line - 1, 1);
  return lines.slice(first - 1, line + 1).map((text, offset) => {
    const number = String(first + offset).padStart(String(line + 1).length);
    return `${first + offset === line ? '>' : ' '} ${number} | ${text.slice(0, 200)}`.trimEnd();
  });
}
