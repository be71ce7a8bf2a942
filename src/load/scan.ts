import { readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import { problems, reasonOf } from '../../core/diagnostics/problems.js';
import { isObject } from '../../core/language/classes.js';
import { compare } from '../../core/language/compare.js';
import { hasModuleExtension, isTypeScript, pathFrom, withoutExtension } from './paths.js';

/** A path from the working directory, or a file URL. */
export type Directory = string | URL;

export interface TreeModule {
  /** Where it stands in the tree, which decides its authorizer. */
  readonly path: string;
  /** Its absolute path with links resolved, which is its identity to Node and to the checker. */
  readonly file: string;
}

export interface Tree {
  /** The first directory, absolute. Every `path` is relative to it. */
  readonly root: string;
  readonly bases: readonly string[];
  /** Ordered by path. */
  readonly modules: readonly TreeModule[];
  /** Without them, it is a compiled tree. */
  readonly hasSources: boolean;
}

const SKIPPED_FILE = /\.d\.(?:[^.]+\.)?[cm]?ts$|\.(?:test|spec)\.|^model\.index\./;
const SKIPPED_FOLDER = /^(?:node_modules$|__tests__$|\.)/;

/** Lists the modules of a model. A tree that cannot be seen whole is refused, since what is unseen may be a guard. */
export function scan(directories: readonly Directory[]): Tree {
  const bases = [...new Set(directories.map(absolute))];
  const [root] = bases;
  if (root === undefined) throw new TypeError('A model needs at least one directory.');
  const diagnostics = new Diagnostics(root);
  const byFile = new Map<string, TreeModule>();

  for (const base of bases) {
    const at = { file: base, line: 0 };
    if (!isDirectory(base)) {
      diagnostics.report(at, problems['missing-directory']());
      continue;
    }
    const found = walk(base, [base], diagnostics);
    if (found.length === 0) diagnostics.report(at, problems['empty-directory']());
    for (const [place, file] of found) {
      const path = pathFrom(root, place);
      const twin = byFile.get(file);
      if (!twin) byFile.set(file, { path, file });
      else if (twin.path !== path) {
        const other = diagnostics.mention({ file: twin.path, line: 0 });
        diagnostics.report({ file: path, line: 1 }, problems['duplicate-module'](other));
      }
    }
  }
  diagnostics.throwIfAny();
  const modules = [...byFile.values()].sort((a, b) => compare(a.path, b.path));
  return {
    root,
    bases: bases.map((base) => pathFrom(root, base)),
    modules,
    hasSources: modules.some(({ path }) => isTypeScript(path)),
  };
}

/** @param above The real paths of this folder and of those that led to it. */
function walk(folder: string, above: readonly string[], diagnostics: Diagnostics): [place: string, file: string][] {
  const names = attempt(folder, diagnostics, () => readdirSync(folder).sort(compare)) ?? [];
  const sources = new Set(names.filter((name) => isTypeScript(name) && !SKIPPED_FILE.test(name)).map(withoutExtension));

  return names.flatMap((name): [string, string][] => {
    const place = join(folder, name);
    const isModule = hasModuleExtension(name) && !SKIPPED_FILE.test(name);
    // Editors leave lock files such as `.#user.ts`, which are links to nowhere.
    if (SKIPPED_FOLDER.test(name) && !(isModule && statSync(place, { throwIfNoEntry: false })?.isFile())) return [];
    const file = attempt(place, diagnostics, () => realpathSync.native(place));
    if (file === undefined) return [];
    if (!isDirectory(file)) {
      const isCompiledCopy = !isTypeScript(name) && sources.has(withoutExtension(name));
      return isModule && !isCompiledCopy ? [[place, file]] : [];
    }
    if (!above.some((visited) => contains(file, visited))) return walk(place, [...above, file], diagnostics);
    diagnostics.report({ file: place, line: 0 }, problems['symlink-loop']());
    return [];
  });
}

function attempt<T>(file: string, diagnostics: Diagnostics, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    const code = isObject(error) ? error.code : undefined;
    const reason = code === 'ENOENT' ? 'it is a link to nothing' : reasonOf(error);
    diagnostics.report(
      { file, line: 0 },
      code === 'ELOOP' ? problems['symlink-loop']() : problems['unreadable-path'](reason),
    );
    return undefined;
  }
}

function absolute(directory: Directory): string {
  if (!(directory instanceof URL) && (typeof directory !== 'string' || directory === '')) {
    throw new TypeError(
      `A model is a path, a file URL or the default export of an index, and not ${inspect(directory, { depth: 0 })}.`,
    );
  }
  const path = resolve(
    directory instanceof URL || directory.startsWith('file:') ? fileURLToPath(directory) : directory,
  );
  return isDirectory(path) ? realpathSync.native(path) : path;
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
