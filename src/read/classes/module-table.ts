import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isStringLiteral, type SourceFile } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol } from 'typescript/sync';
import { compare } from '../../../core/language/compare.js';
import type { ModuleExports, ModuleModel } from '../../../core/model/model.js';
import type { ModuleLoader } from '../../load/module-loader.js';
import { pathFrom } from '../../load/paths.js';
import type { Tree } from '../../load/scan.js';
import type { Questions } from '../checker/questions.js';
import type { Exported, SourceModule } from './source-module.js';

interface PackageImport {
  readonly specifier: string;
  readonly importer: string;
  readonly symbol: TsSymbol;
}

/** Pairs the checker's declarations with loaded values: those of the tree, and those outside that the model uses. */
export class ModuleTable {
  readonly inTree: SourceModule[] = [];
  readonly models: ModuleModel[] = [];
  readonly loaded: ModuleExports[] = [];
  private readonly byFile = new Map<string, SourceModule>();
  private readonly positions = new Map<ModuleExports, number>();
  private readonly exportsByModule = new Map<TsSymbol, [name: string, symbol: TsSymbol][]>();
  private packageImports: PackageImport[] | undefined;

  constructor(
    private readonly questions: Pick<Questions, 'program' | 'checker' | 'symbols' | 'sources'>,
    private readonly tree: Tree,
    private readonly loader: ModuleLoader,
  ) {}

  async readTree(): Promise<void> {
    const { tree } = this;
    const { program, checker } = this.questions;
    const symbols = checker.getSymbolOfSourceFile(tree.modules.map(({ file }) => file));
    const modules = symbols.filter((symbol) => symbol !== undefined);
    const exported = this.questions.symbols.each(modules, (module) => checker.getExportsOfModule.gen(module));
    for (const [index, module] of modules.entries()) this.keepExports(module, exported[index] ?? []);
    const sources = this.questions.symbols.each(tree.modules, ({ file }) => program.getSourceFile.gen(file));

    for (const [index, entry] of tree.modules.entries()) {
      const source = sources[index];
      if (!source) throw new Error(`TypeScript could not read ${entry.file}.`);
      const values = await this.loader.load(entry.file);
      const module = this.add(this.describe(entry.path, symbols[index], values ?? {}), values ?? {});
      const exports =
        values &&
        this.exportsOf(symbols[index]).map(([name, symbol]) => ({ module, export: name, symbol, value: values[name] }));
      const read = { ...entry, source, exports };
      this.inTree.push(read);
      this.byFile.set(source.fileName, read);
    }
  }

  treeModuleOf(source: SourceFile): SourceModule | undefined {
    return this.byFile.get(source.fileName);
  }

  /** Finds and loads the export of `symbol`, which `source` declares. `failed` means a load error was reported. */
  async exportOf(symbol: TsSymbol, source: SourceFile): Promise<Exported | 'not-exported' | 'failed'> {
    const own = this.treeModuleOf(source);
    if (own) return own.exports ? (own.exports.find((each) => each.symbol === symbol) ?? 'not-exported') : 'failed';

    if (source.isDeclarationFile || this.questions.program.isSourceFileFromExternalLibrary(source)) {
      this.packageImports ??= this.readPackageImports();
      for (const { specifier, importer, symbol: entry } of this.packageImports) {
        const name = this.exportName(entry, symbol);
        const values = name && (await this.loader.loadPackage(specifier, importer));
        if (name && values) return this.exported({ kind: 'package', specifier }, values, name, symbol);
      }
    }

    const name = this.exportName(this.questions.checker.getSymbolOfSourceFile(source.fileName), symbol);
    const file = resolve(source.fileName.replace(/\.d\.([cm]?)ts$/, '.$1js'));
    if (!name || !existsSync(file)) return 'not-exported';
    const values = await this.loader.load(file);
    return values
      ? this.exported({ kind: 'file', path: pathFrom(this.tree.root, file) }, values, name, symbol)
      : 'failed';
  }

  /** All that the package at this position exports. */
  exportedBeside(module: number | undefined): TsSymbol[] {
    const model = module === undefined ? undefined : this.models[module];
    const entry =
      model?.kind === 'package'
        ? this.packageImports?.find(({ specifier }) => specifier === model.specifier)
        : undefined;
    return this.exportsOf(entry?.symbol).map(([, symbol]) => symbol);
  }

  private describe(path: string, module: TsSymbol | undefined, values: ModuleExports): ModuleModel {
    const all = this.exportsOf(module).toSorted(([a], [b]) => compare(a, b));
    const erasable = all.filter(([, symbol]) => symbol.flags & SymbolFlags.ConstEnum).map(([name]) => name);
    const exports = all.filter(
      ([name, { flags }]) => flags & SymbolFlags.Value && name in values && !erasable.includes(name),
    );
    return {
      kind: 'tree',
      path,
      exports: module && exports.map(([name]) => name),
      erasable: erasable.length > 0 ? erasable : undefined,
    };
  }

  private exported(model: ModuleModel, values: ModuleExports, name: string, symbol: TsSymbol): Exported {
    return { module: this.positions.get(values) ?? this.add(model, values), export: name, symbol, value: values[name] };
  }

  private add(model: ModuleModel, values: ModuleExports): number {
    this.models.push(model);
    this.positions.set(values, this.loaded.length);
    return this.loaded.push(values) - 1;
  }

  private exportName(module: TsSymbol | undefined, symbol: TsSymbol): string | undefined {
    return this.exportsOf(module).find(([, exported]) => exported === symbol)?.[0];
  }

  private exportsOf(module: TsSymbol | undefined): [name: string, symbol: TsSymbol][] {
    if (!module) return [];
    if (!this.exportsByModule.has(module)) this.keepExports(module, this.questions.checker.getExportsOfModule(module));
    return this.exportsByModule.get(module) ?? [];
  }

  private keepExports(module: TsSymbol, exports: readonly TsSymbol[]): void {
    this.exportsByModule.set(
      module,
      exports.map((each) => [each.name, this.questions.symbols.resolve(each)]),
    );
  }

  /** A package's declaration files need not lie beside its code, so it is loaded by the name that the user imports. */
  private readPackageImports(): PackageImport[] {
    const nodes = this.questions
      .sources()
      .flatMap((source) =>
        source.imports.filter(isStringLiteral).filter((node) => node.pos >= 0 && !/^(?:\.|\/|node:)/.test(node.text)),
      );
    const symbols = this.questions.checker.getSymbolAtLocation(nodes);
    const distinct = new Map<TsSymbol, PackageImport>();
    for (const [index, node] of nodes.entries()) {
      const symbol = symbols[index];
      if (!symbol || distinct.has(symbol)) continue;
      distinct.set(symbol, { specifier: node.text, importer: resolve(node.getSourceFile().fileName), symbol });
    }
    return [...distinct.values()];
  }
}
