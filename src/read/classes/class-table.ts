import { basename } from 'node:path';
import { isClassLikeDeclaration, SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';
import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import type { Location } from '../../../core/diagnostics/location.js';
import { problems } from '../../../core/diagnostics/problems.js';
import { isClass, lineageOf } from '../../../core/language/classes.js';
import { marksIn } from '../../../core/marks/decorator.js';
import { type Mark, marksOf, ownMarksOf } from '../../../core/marks/marks.js';
import type { ClassModel } from '../../../core/model/model.js';
import { withoutExtension } from '../../load/paths.js';
import { parentsOf } from '../checker/heritage.js';
import type { Questions } from '../checker/questions.js';
import { constructorParametersOf, decoratorsWithin, hasModifier, nameOf } from '../checker/syntax.js';
import { pascalCase } from './casing.js';
import type { ClassInfo } from './class-info.js';
import { ClassMarks, nearest } from './class-marks.js';
import type { ModuleTable } from './module-table.js';
import { mustBeExported } from './our-decorators.js';
import { rowOf } from './rows.js';
import type { Exported } from './source-module.js';
import { spellingsOf } from './spellings.js';

/** `unmarked`: the class has nothing to do with the model. `failed`: why it cannot be loaded is reported already. */
export type ClassLookup = ClassInfo | 'unmarked' | 'failed';

export class ClassTable {
  readonly all: ClassInfo[] = [];
  readonly models: ClassModel[] = [];
  /** Those that extend a `Row`. */
  readonly withRows: ClassInfo[] = [];
  private readonly bySymbol = new Map<TsSymbol, ClassLookup>();
  private readonly parameterNames = new Map<Mark, string>();

  constructor(
    private readonly questions: Questions,
    private readonly modules: ModuleTable,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Adds every class that the tree exports, whether declared there or re-exported. */
  async readTree(): Promise<ClassInfo[]> {
    const exported = new Set<ClassInfo>();
    const classes = this.modules.inTree
      .flatMap((module) => module.exports ?? [])
      .filter(({ symbol }) => symbol.flags & SymbolFlags.Class);
    this.questions.symbols.prefetch(
      classes.flatMap(({ symbol, value }) => {
        const marks = isClass(value) ? ownMarksOf(value) : [];
        return marks.length > 0 ? [[symbol, marks.flatMap((mark) => (mark.static ? [mark.member] : []))] as const] : [];
      }),
    );
    for (const { symbol } of classes) {
      const found = await this.lookUp(symbol);
      if (typeof found === 'object') exported.add(found);
    }
    return [...exported];
  }

  /** Loads the class's module if need be. `reachedFrom` is where to report a class that the user cannot edit. */
  async lookUp(symbol: TsSymbol, reachedFrom?: Location): Promise<ClassLookup> {
    let found = this.bySymbol.get(symbol);
    if (!found) {
      // A class that extends itself is a type error, and must not be an endless search.
      this.bySymbol.set(symbol, 'unmarked');
      found = await this.load(symbol, reachedFrom);
      this.bySymbol.set(symbol, found);
    }
    return found;
  }

  /** The loaded classes that a module of the tree declares. */
  declaredInTree(): Set<unknown> {
    return new Set(this.all.filter((info) => info.home).map((info) => info.runtime));
  }

  /** A class that was looked up before. */
  loaded(symbol: TsSymbol | undefined): ClassInfo | undefined {
    const found = symbol && this.bySymbol.get(symbol);
    return typeof found === 'object' ? found : undefined;
  }

  /** The class of an instance type, if it is one that could be loaded. */
  async ofType(type: Type): Promise<ClassInfo | undefined> {
    const symbol = type.getSymbol();
    const found = symbol && symbol.flags & SymbolFlags.Class ? await this.lookUp(symbol) : undefined;
    return typeof found === 'object' ? found : undefined;
  }

  private async load(symbol: TsSymbol, reachedFrom: Location | undefined): Promise<ClassLookup> {
    const { questions } = this;
    const node = symbol.valueDeclaration?.resolve();
    if (!node || !isClassLikeDeclaration(node)) return 'unmarked';
    const source = node.getSourceFile();
    const home = this.modules.treeModuleOf(source);
    const couldBeMarked = source.isDeclarationFile || node.heritageClauses || decoratorsWithin(node).length > 0;
    // Importing a module runs it, so one outside the tree is left alone unless it matters.
    if (!home && (!couldBeMarked || questions.symbols.isBuiltIn(symbol))) return 'unmarked';

    const exported = await this.modules.exportOf(symbol, source);
    if (exported === 'failed') return exported;
    const name = nameOf(node) ?? pascalCase(withoutExtension(basename(source.fileName)));
    const at = questions.places.locate(node);
    if (exported !== 'not-exported' && marksIn(exported.value)) {
      // In legacy mode, what an uncalled decorator factory returns takes the place of the class.
      this.diagnostics.report(at, problems['missing-options']('A decorator', name));
      return 'failed';
    }
    if (exported !== 'not-exported' && isClass(exported.value)) {
      return this.add({ name, at, symbol, node, home, runtime: exported.value }, exported);
    }
    if (!mustBeExported(questions, node)) return 'unmarked';
    this.diagnostics.report(questions.places.locateForUser(node, reachedFrom ?? at), problems['not-exported'](name));
    return 'failed';
  }

  private async add(
    found: Pick<ClassInfo, 'name' | 'at' | 'symbol' | 'node' | 'home' | 'runtime'>,
    exported: Exported,
  ): Promise<ClassInfo> {
    const { name, at, symbol, node, runtime } = found;
    const type = this.questions.symbols.declaredBy(symbol);
    const own = ownMarksOf(runtime);
    const parents = marksOf(runtime).length > own.length ? await this.markedParents(type, found) : [];
    for (const mark of own) {
      const parameter =
        mark.member === undefined &&
        typeof mark.parameter === 'number' &&
        constructorParametersOf(node)[mark.parameter];
      if (parameter) this.parameterNames.set(mark, nameOf(parameter) ?? '');
    }
    const id = this.all.length;
    const marks = new ClassMarks(id, runtime, this.parameterNames);
    const hasHeritage = node.heritageClauses !== undefined || symbol.declarations.length > 1;
    const info = {
      ...found,
      id,
      type,
      marks,
      parents,
      hasHeritage,
      row: nearest(marks.onClass, 'row') && rowOf(this.questions, symbol, type),
      abstract: hasModifier(node, SyntaxKind.AbstractKeyword),
    };
    this.all.push(info);
    if (info.row) this.withRows.push(info);
    this.models.push({
      name,
      at,
      module: exported.module,
      export: exported.export,
      spellings: spellingsOf(this.questions, info),
    });
    return info;
  }

  private async markedParents(type: Type, heir: Pick<ClassInfo, 'name' | 'at' | 'runtime'>): Promise<ClassInfo[]> {
    const marked = lineageOf(heir.runtime).filter((each) => each !== heir.runtime && ownMarksOf(each).length > 0);
    const parents: ClassInfo[] = [];
    for (const parent of parentsOf(this.questions.checker, type)) {
      const info = await this.ofType(parent.type);
      if (info && marked.includes(info.runtime) && !parents.includes(info)) parents.push(info);
    }
    // Most marks are found through the prototype chain alone. These two need the parent's declaration as well.
    const needsDeclaration = (mark: Mark): boolean =>
      mark.kind === 'entity' || (!mark.member && typeof mark.parameter === 'number');
    const lost = marked.find(
      (each) => ownMarksOf(each).some(needsDeclaration) && !parents.some((info) => info.runtime === each),
    );
    if (lost && !this.diagnostics.has('not-exported')) {
      this.diagnostics.report(heir.at, problems['not-exported'](`${lost.name}, a parent of ${heir.name},`));
    }
    return parents;
  }
}
