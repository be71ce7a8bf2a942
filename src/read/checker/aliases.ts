import type { SourceFile } from 'typescript/ast';
import {
  isTypeAliasDeclaration,
  isTypeReferenceNode,
  isUnionTypeNode,
  type Node,
  SyntaxKind,
  type TypeAliasDeclaration,
} from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';
import type { Classifier } from './classify.js';
import type { Classified } from './shapes.js';
import type { Symbols } from './symbols.js';
import { descendants } from './syntax.js';

/** The `type` declaration that gives a type its name. */
export interface Alias {
  readonly symbol: TsSymbol;
  readonly typeArguments: readonly Type[];
}

/**
 * Finds the name of an object type or a union. The checker often forgets it: `type User = z.infer<typeof user>` and
 * `typeof users.$inferSelect` come back nameless, or named after a library's internals.
 */
export class Aliases {
  private inProject: Map<string, TsSymbol> | undefined;

  constructor(
    private readonly checker: Checker,
    private readonly symbols: Symbols,
    private readonly classifier: Classifier,
    private readonly projectSources: () => readonly SourceFile[],
  ) {}

  /** @param written The annotation that the type comes from. */
  of(classified: Classified, written?: Node): Alias | undefined {
    const key = keyOf(classified.parts);
    const remembered = this.remembered(classified, key);
    if (remembered?.typeArguments.length === 0) return remembered;
    const spelledOut = written !== undefined && classified.parts.length > 1 && spellsUnion(written);
    const declared =
      (written && this.mentionedIn(written, key, new Set())) ?? (spelledOut ? undefined : this.anywhere(key));
    return declared ? { symbol: declared, typeArguments: [] } : remembered;
  }

  /** The alias that the checker kept. `Optional<Cat | Dog>` is no name for the union in it. */
  private remembered({ parts, unions }: Classified, key: string): Alias | undefined {
    const candidates =
      parts.length === 1 ? parts : unions.filter((union) => this.keyOfType(union) === key).toReversed();
    for (const type of candidates) {
      const symbol = type.getAliasSymbol();
      const typeArguments = type.getAliasTypeArguments();
      if (symbol && !typeArguments.some((argument) => this.keyOfType(argument) === key))
        return { symbol, typeArguments };
    }
    return undefined;
  }

  private mentionedIn(node: Node, key: string, seen: Set<TsSymbol>): TsSymbol | undefined {
    const names = descendants(node, isTypeReferenceNode).map((reference) => reference.typeName);
    for (const mentioned of names.length > 0 ? this.checker.getSymbolAtLocation(names) : []) {
      const symbol = mentioned && this.symbols.resolve(mentioned);
      if (!symbol || seen.has(symbol) || !(symbol.flags & SymbolFlags.TypeAlias)) continue;
      seen.add(symbol);
      const declaration = aliasDeclarationOf(symbol);
      if (!declaration || declaration.typeParameters) continue;
      const inner = this.mentionedIn(declaration.type, key, seen);
      if (inner) return inner;
      if (this.keyOfAlias(symbol) === key) return symbol;
    }
    return undefined;
  }

  /** For inferred types and the members of derived ones, which no annotation names. */
  private anywhere(key: string): TsSymbol | undefined {
    if (!this.inProject) {
      this.inProject = new Map();
      const statements = this.projectSources().flatMap((source) => [...source.statements]);
      const names = statements
        .filter(isTypeAliasDeclaration)
        .flatMap((alias) => (alias.typeParameters ? [] : alias.name));
      for (const symbol of this.checker.getSymbolAtLocation(names)) {
        const known = symbol && this.keyOfAlias(symbol);
        if (symbol && known && !this.inProject.has(known)) this.inProject.set(known, symbol);
      }
    }
    return this.inProject.get(key);
  }

  /** `type MaybeRow = Row | null` and `type Later = Promise<Row>` are no names for `Row`. */
  private keyOfAlias(symbol: TsSymbol): string | undefined {
    const { parts, nullable, promise, referred } = this.classifier.peel(this.symbols.declaredBy(symbol));
    return promise || referred.length > 0 || (nullable && parts.length === 1) ? undefined : keyOf(parts);
  }

  private keyOfType(type: Type): string {
    return keyOf(this.classifier.peel(type).parts);
  }
}

export function aliasDeclarationOf(symbol: TsSymbol): TypeAliasDeclaration | undefined {
  const node = symbol.declarations.find(({ kind }) => kind === SyntaxKind.TypeAliasDeclaration)?.resolve();
  return node && isTypeAliasDeclaration(node) ? node : undefined;
}

/** The same for two types with the same members. */
export function keyOf(parts: readonly Type[]): string {
  return parts
    .map((part) => part.id)
    .sort()
    .join('|');
}

function spellsUnion(node: Node): boolean {
  const isPresent = (member: Node): boolean => !/^(?:null|undefined)$/.test(member.getText());
  return descendants(node, isUnionTypeNode).some((union) => union.types.filter(isPresent).length > 1);
}
