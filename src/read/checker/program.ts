import { dirname, resolve } from 'node:path';
import type { SourceFile } from 'typescript/ast';
import { isStringLiteral } from 'typescript/ast';
import { type API, JsxEmit, ModuleKind, ModuleResolutionKind, type Program, ScriptTarget } from 'typescript/sync';
import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';

type Config = ReturnType<API['parseConfigFile']>;
/** The checker reports these two, although its types leave them out. */
type UserOptions = Config['options'] & { baseUrl?: string; pathsBasePath?: string };

/** The modules of a model, and the folder that its paths start from. */
export interface SourceFiles {
  readonly root: string;
  readonly files: readonly string[];
}

/**
 * Faults that leave the options unknown: a file that does not parse (1xxx), is missing or extends in a circle.
 * Options that this version of TypeScript does not know, or no longer has, are the user's own compiler's business.
 */
function isFatal(code: number): boolean {
  return code < 2000 || [5083, 5092, 6053, 18000].includes(code);
}

/** The program of the tree, with the user's way of finding modules and our way of reading types. */
export function createProgram(
  api: API,
  { root, files }: SourceFiles,
  tsconfig: string | undefined,
  diagnostics: Diagnostics,
): Program {
  const config = tsconfig === undefined ? undefined : api.parseConfigFile(tsconfig);
  // Parsing a config forgives its syntax, which only reading it reports.
  const malformed = tsconfig === undefined ? undefined : api.readConfigFile(tsconfig).error;
  for (const error of malformed ? [malformed] : (config?.errors ?? [])) {
    if (!isFatal(error.code)) continue;
    const line = error.startPosition ? error.startPosition.line + 1 : 1;
    diagnostics.report({ file: error.fileName ?? tsconfig ?? '.', line }, problems['invalid-tsconfig'](error.text));
  }
  if (diagnostics.has('invalid-tsconfig')) diagnostics.throwIfAny();

  const user: UserOptions = config?.options ?? {};
  const ambient = config?.fileNames.filter((file) => /\.d\.[cm]?ts$/.test(file)) ?? [];
  return api.createProgram([...files, ...ambient], {
    strict: true,
    noEmit: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    target: ScriptTarget.ESNext,
    jsx: JsxEmit.Preserve,
    // The most forgiving resolution, and the nearest to tsx's: whatever loads also resolves.
    module: ModuleKind.Preserve,
    moduleResolution: ModuleResolutionKind.Bundler,
    customConditions: ['node', ...(user.customConditions ?? [])],
    lib: [...(user.lib ?? ['lib.dom.d.ts']), 'lib.esnext.d.ts'],
    types: user.types ?? ['*'],
    typeRoots: user.typeRoots,
    rootDirs: user.rootDirs,
    paths: pathsOf(user),
    experimentalDecorators: user.experimentalDecorators,
    noUncheckedIndexedAccess: user.noUncheckedIndexedAccess,
    // Type roots are looked for above this file, whether or not it exists.
    configFilePath: tsconfig ?? resolve(root, 'tsconfig.json'),
  });
}

/** This checker ignores `baseUrl`, and such imports would silently become `any`, so it is rewritten as `paths`. */
function pathsOf({ paths = {}, baseUrl, pathsBasePath, configFilePath }: UserOptions): Record<string, string[]> {
  const base = baseUrl ?? pathsBasePath ?? dirname(configFilePath ?? '.');
  const absolute = Object.entries(paths).map(([pattern, targets]) => [
    pattern,
    targets.map((target) => resolve(base, target)),
  ]);
  const mapped: Record<string, string[]> = Object.fromEntries(absolute);
  if (baseUrl) mapped['*'] = [...(mapped['*'] ?? []), resolve(baseUrl, '*')];
  return mapped;
}

/** The user's own source files: those of the model, then those outside it. */
export function projectSources(program: Program, { files }: SourceFiles): SourceFile[] {
  const own = program.getSourceFileNames().filter((file) => !/\/node_modules\/|\.d\.[cm]?ts$|\.json$/.test(file));
  return [...new Set([...files, ...own])].flatMap((file) => program.getSourceFile(file) ?? []);
}

/**
 * Whether the project leaves its imports to a bundler, and writes them without an extension. The index then imports
 * `./ticket` in place of `./ticket.js`, as Next.js needs.
 */
export function importsBare(api: API, program: Program, files: SourceFiles, tsconfig: string | undefined): boolean {
  const { moduleResolution, module, noEmit } =
    tsconfig === undefined ? ({} as UserOptions) : api.parseConfigFile(tsconfig).options;
  if (moduleResolution !== ModuleResolutionKind.Bundler && module !== ModuleKind.Preserve) return false;
  const specifiers = projectSources(program, files)
    .filter(({ fileName }) => files.files.includes(fileName))
    .flatMap((source) => source.imports.filter(isStringLiteral).filter(({ text }) => text.startsWith('.')));
  return (
    !specifiers.some(({ text }) => text.endsWith('.js')) &&
    (noEmit === true || specifiers.some(({ text }) => !/\.\w+$/.test(text)))
  );
}
