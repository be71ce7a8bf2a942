import type { Node } from 'typescript/ast';
import type { API, Checker, Program, Symbol as TsSymbol, Type } from 'typescript/sync';
import { SymbolFlags } from 'typescript/sync';
import type { Diagnostics } from '../../core/diagnostics.js';
import type { Mark } from '../../core/marks.js';
import type { FieldSource, Location } from '../../core/model.js';
import type { Problem } from '../../core/problems.js';
import { Aliases } from './aliases.js';
import { Brands } from './brands.js';
import type { FoundMark } from './class-marks.js';
import { ClassTable } from './class-table.js';
import { Classifier } from './classify.js';
import { ConverterTable } from './converters.js';
import type { Lineage } from './interfaces.js';
import type { ModuleLoader } from './load.js';
import { ModuleTable } from './module-table.js';
import { pathFrom, type Tree } from './scan.js';
import { SymbolTypes } from './symbol-types.js';
import { partsOf } from './syntax.js';
import { type Site, TypeTable } from './type-table.js';

/** All that one read of a model knows. Each pass takes it and adds to its tables. */
export class Reader {
  readonly checker: Checker;
  readonly symbols: SymbolTypes;
  readonly brands: Brands;
  readonly modules: ModuleTable;
  readonly classes = new ClassTable(this);
  readonly classifier = new Classifier(this);
  readonly aliases = new Aliases(this);
  readonly types = new TypeTable(this);
  readonly converters = new ConverterTable(this);
  /** Each use of a `Ref`, to be checked once all loaders are known. */
  readonly references: { readonly target: Type; readonly site: Site }[] = [];
  /** The marks of each extension field's own class and method. */
  readonly extensionMarks = new Map<FieldSource, { onClass: readonly FoundMark[]; around: readonly FoundMark[] }>();
  readonly lineages = new Map<string, Lineage>();
  /** Marks that ended up around a fetcher, and directives and validators that ended up in the schema. Any other is an error. */
  readonly wrapping = new Set<Mark>();
  readonly shown = new Set<Mark>();
  private readonly paths = new Map<string, string>();

  constructor(
    api: API,
    readonly program: Program,
    readonly tree: Tree,
    loader: ModuleLoader,
    readonly diagnostics: Diagnostics,
  ) {
    this.checker = program.getProject().checker;
    this.symbols = new SymbolTypes(api, this.checker);
    this.brands = new Brands(this.checker);
    this.modules = new ModuleTable(this, loader);
  }

  report(at: Location, problem: Problem): void {
    this.diagnostics.report(at, problem);
  }

  /** The line of a declaration's name, rather than of the decorators above it. */
  locate(node: Node): Location {
    const source = node.getSourceFile();
    const file = this.paths.get(source.fileName) ?? pathFrom(this.tree.root, source.fileName);
    this.paths.set(source.fileName, file);
    const start = (partsOf(node).name ?? node).getStart(source);
    return { file, line: source.getLineAndCharacterOfPosition(start).line + 1 };
  }

  /** Where to report a problem with `node`: there if the user can edit it, else where their code led to it. */
  locateForUser(node: Node | undefined, reachedFrom: Location): Location {
    const at = node && this.locate(node);
    return at && !/(?:^|\/)node_modules\//.test(at.file) ? at : reachedFrom;
  }

  /** What an import or a re-export stands for. */
  resolve(symbol: TsSymbol): TsSymbol {
    return symbol.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** Whether JavaScript itself, or Node, declares `symbol`. */
  isBuiltIn(symbol: TsSymbol): boolean {
    return symbol.declarations.some(
      ({ path }) =>
        path.includes('/@types/node/') ||
        (/\/lib\.[^/]*d\.ts$/.test(path) && this.program.getSourceFileMetadataByPath(path)?.isDefaultLibrary),
    );
  }
}
