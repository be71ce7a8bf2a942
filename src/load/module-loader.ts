import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import { isObject } from '../../core/language/classes.js';
import type { ModuleExports } from '../../core/model/model.js';
import { reportLoadFailure } from './load-failure.js';
import { nearestFile } from './nearest-file.js';
import type { Tree } from './scan.js';
import { vitestImporter } from './vitest.js';

/** Node passes the importer's URL, which lists the whole group, to its hooks for each import. That grows as a square. */
const TOGETHER = 100;

/** Imports modules as the application would, so that neither gets a second copy. */
export class ModuleLoader {
  private readonly loaded = new Map<string, ModuleExports | undefined>();
  private readonly esmFolders = new Map<string, boolean>();

  constructor(private readonly diagnostics: Diagnostics) {}

  /**
   * Runs the modules in the tree's order. CommonJS goes first: on Node 20, a `.cts` file that is first reached by `import`
   * cannot require an ES module, which this package is.
   */
  async loadTree(tree: Tree): Promise<void> {
    const files = tree.modules.map(({ file }) => file);
    for (const file of files) if (!this.isEsm(file)) await this.load(file);
    const esm = files.filter((file) => this.isEsm(file));
    for (let start = 0; start < esm.length; start += TOGETHER) {
      const group = esm.slice(start, start + TOGETHER);
      if (!vitestImporter()) await this.importTogether(group);
      for (const file of group) await this.load(file);
    }
  }

  /** One module that imports them all has them compiled side by side, and still run in order. */
  private async importTogether(files: readonly string[]): Promise<void> {
    const imports = files.map(
      (file, index) => `import * as m${index} from ${JSON.stringify(pathToFileURL(file).href)};`,
    );
    const source = `${imports.join('')}export default [${files.map((_, index) => `m${index}`)}];`;
    try {
      const all: { default: ModuleExports[] } = await unlessStuck(
        import(`data:text/javascript,${encodeURIComponent(source)}`),
      );
      for (const [index, file] of files.entries()) this.loaded.set(file, all.default[index]);
    } catch {
      // Importing them one by one finds every failure, and not just the first.
    }
  }

  /** The exports of a file, or undefined once its failure is reported. */
  async load(file: string): Promise<ModuleExports | undefined> {
    if (!this.loaded.has(file)) {
      try {
        this.loaded.set(file, await this.importFile(file));
      } catch (error) {
        this.loaded.set(file, undefined);
        reportLoadFailure(error, file, this.diagnostics);
      }
    }
    return this.loaded.get(file);
  }

  /** The exports of a package as `importer` sees it, or undefined when Node cannot resolve it from there. */
  async loadPackage(specifier: string, importer: string): Promise<ModuleExports | undefined> {
    const { resolve } = await import('import-meta-resolve');
    let file: string;
    try {
      // A package with both an ESM and a CommonJS build has two of each class.
      file = this.isEsm(importer)
        ? fileURLToPath(resolve(specifier, pathToFileURL(importer).href))
        : createRequire(importer).resolve(specifier);
    } catch {
      return undefined;
    }
    return existsSync(file) ? this.load(file) : undefined;
  }

  private async importFile(file: string): Promise<ModuleExports> {
    const importInTest = vitestImporter();
    if (importInTest) return importInTest(file);
    if (this.isEsm(file)) return unlessStuck(import(pathToFileURL(file).href));
    const exports: unknown = createRequire(file)(file);
    return isObject(exports) ? exports : { ...Object(exports), default: exports };
  }

  isEsm(file: string): boolean {
    if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
    const folder = dirname(file);
    if (!this.esmFolders.has(folder)) {
      const manifest = nearestFile(folder, 'package.json');
      this.esmFolders.set(folder, manifest !== undefined && declaresEsm(manifest));
    }
    return this.esmFolders.get(folder) === true;
  }
}

/** Importing the module that awaits the build would wait for ever, and Node would end without a word. */
function unlessStuck<T>(loading: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const stuck = (): void =>
      reject(
        'it never finished loading, as happens when it awaits this very build. Keep SchemaBuilder.build in a module that the model does not use',
      );
    process.once('beforeExit', stuck);
    loading.then(resolve, reject).finally(() => process.off('beforeExit', stuck));
  });
}

function declaresEsm(manifest: string): boolean {
  try {
    return JSON.parse(readFileSync(manifest, 'utf8').replace(/^\uFEFF/, '')).type === 'module';
  } catch {
    // Loading the module then fails with Node's own account of the manifest.
    return false;
  }
}
