import type { Program } from 'typescript/sync';
import { type API, type Checker, SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';
import { nameOf } from './syntax.js';

type Questions = Parameters<API['batch']>[number];

/** What symbols stand for. Each question is a round trip to the checker, so answers are kept, and fetched in bulk. */
export class Symbols {
  private readonly values = new Map<TsSymbol, Type>();
  private readonly declared = new Map<TsSymbol, Type>();

  constructor(
    private readonly api: API,
    private readonly program: Program,
    private readonly checker: Checker,
  ) {}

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

  /** The type of a value: a property, a parameter, or a class's constructor. */
  of(symbol: TsSymbol): Type {
    return this.values.get(symbol) ?? this.checker.getTypeOfSymbol(symbol);
  }

  ofAll(symbols: readonly TsSymbol[]): Type[] {
    const missing = symbols.filter((symbol) => !this.values.has(symbol));
    if (missing.length > 0) this.keep(missing, this.checker.getTypeOfSymbol(missing));
    return symbols.map((symbol) => this.of(symbol));
  }

  ofMember(holder: Type, name: string): Type | undefined {
    const member = holder.getProperties().find((property) => property.name === name);
    return member && this.of(member);
  }

  /** The type that a class, an interface or an alias declares. */
  declaredBy(symbol: TsSymbol): Type {
    return this.declared.get(symbol) ?? this.checker.getDeclaredTypeOfSymbol(symbol);
  }

  /** Gives what one call answers for each of `items`, in one round trip. */
  each<T, R>(items: readonly T[], ask: (item: T) => Generator<unknown, R>): R[] {
    // `batch` types its answers by position, which a list of any length has not.
    return items.length === 0 ? [] : (this.api.batch(...(items.map(ask) as Questions[])) as R[]);
  }

  /**
   * Asks ahead for what reading these classes will need, all of them together at each step.
   *
   * @param classes Each class, with the names of its static members that matter.
   */
  prefetch(classes: readonly (readonly [symbol: TsSymbol, statics: readonly unknown[]])[]): void {
    this.each(classes, ([symbol, statics]) => this.questionsOn(symbol, statics));
  }

  private *questionsOn(symbol: TsSymbol, statics: readonly unknown[]): Generator<unknown, void> {
    const { checker } = this;
    const instance = yield* checker.getDeclaredTypeOfSymbol.gen(symbol);
    this.declared.set(symbol, instance);
    const members = [...(yield* instance.getProperties.gen())];
    if (statics.length > 0) {
      const holder = yield* checker.getTypeOfSymbol.gen(symbol);
      this.values.set(symbol, holder);
      members.push(...(yield* holder.getProperties.gen()).filter(({ name }) => statics.includes(name)));
    }
    if (members.length > 0) this.keep(members, yield* checker.getTypeOfSymbol.gen(members));

    for (const method of members.filter(({ flags }) => flags & SymbolFlags.Method)) {
      const [signature] = yield* this.of(method).getCallSignatures.gen();
      if (!signature) continue;
      yield* signature.getReturnType.gen();
      const parameters = yield* signature.getParameters.gen();
      if (parameters.length > 0) this.keep(parameters, yield* checker.getTypeOfSymbol.gen(parameters));
    }
  }

  private keep(symbols: readonly TsSymbol[], types: readonly Type[]): void {
    for (const [index, type] of types.entries()) {
      const symbol = symbols[index];
      if (symbol) this.values.set(symbol, type);
    }
  }
}

/** The name in the declaration, since the symbol of a default export is called `default`. */
export function symbolName(symbol: TsSymbol): string {
  const declaration = symbol.name === 'default' ? symbol.declarations[0]?.resolve() : undefined;
  return (declaration && nameOf(declaration)) ?? symbol.name;
}
