import type { Checker, Symbol as TsSymbol } from 'typescript/sync';
import { SymbolFlags, type Type, TypeFlags } from 'typescript/sync';
import type { Absence } from '../../../core/model/values.js';
import type { Brands } from './brands.js';
import { classifyPrimitives, isPrimitive } from './primitives.js';
import type { Classified, Peeled, Shape } from './shapes.js';
import type { Symbols } from './symbols.js';

const SETS = ['Set', 'ReadonlySet'];
const ITERATORS = ['IterableIterator', 'IteratorObject', 'Generator', 'ArrayIterator', 'SetIterator', 'MapIterator'];

function unmappable(what: string, remedy: string): Shape {
  return { kind: 'unmappable', what, remedy };
}

export class Classifier {
  private readonly known = new Map<number, Classified>();
  private readonly scalars = new Map<TsSymbol | undefined, string>();

  constructor(
    private readonly checker: Checker,
    private readonly symbols: Symbols,
    private readonly brands: Brands,
  ) {}

  of(type: Type): Classified {
    let classified = this.known.get(type.id);
    if (!classified) {
      const peeled = this.peel(type);
      classified = { ...peeled, type, shape: this.shapeOf(peeled.parts, type) };
      this.known.set(type.id, classified);
    }
    return classified;
  }

  /** From now on, the instances of this class are the scalar called `name`. */
  declareScalar(symbol: TsSymbol, name: string): void {
    this.scalars.set(symbol, name);
    this.known.clear();
  }

  peel(type: Type): Peeled {
    const parts = new Set<Type>();
    const unions = new Set<Type>();
    const seen = new Set<Type>();
    const referred: Type[] = [];
    let promise: true | undefined;
    let flags = 0;
    const visit = (next: Type): void => {
      if (seen.has(next)) return;
      seen.add(next);
      const awaited = this.promised(next);
      const target = awaited ? undefined : this.argumentOfOurs(next, 'Ref');
      if (awaited) {
        promise = true;
        visit(awaited);
      } else if (target) {
        referred.push(target);
        visit(target);
      } else if (next.isUnionType()) {
        unions.add(next);
        // `Pet | null` is flattened to its members, and only its origin remembers `Pet`.
        const origin = next.getOrigin();
        for (const member of (origin?.isUnionType() ? origin : next).getTypes()) visit(member);
      } else if (next.flags & (TypeFlags.Null | TypeFlags.Undefined)) flags |= next.flags;
      else parts.add(next);
    };
    visit(type);
    const voidOr = parts.size > 1 && [...parts].find((part) => part.flags & TypeFlags.Void);
    if (voidOr && parts.delete(voidOr)) flags |= TypeFlags.Undefined;
    return { nullable: absenceOf(flags), promise, referred, parts: [...parts], unions: [...unions] };
  }

  /** `T`, for a promise of `T`. Query builders and other thenables count, as they do for `await`. */
  private promised(type: Type): Type | undefined {
    if (!type.isObjectType() && !(type.isIntersectionType() && !isPrimitive(type))) return undefined;
    const builtIn = this.builtInName(type);
    if (builtIn === 'Promise' || builtIn === 'PromiseLike') return this.firstArgument(type);
    if (builtIn || !type.getProperties().some((property) => property.name === 'then')) return undefined;
    const awaited = this.checker.getAwaitedType(type);
    return awaited === type ? undefined : awaited;
  }

  /** `T`, for one of our generic types, such as `Ref<T>`. */
  argumentOfOurs(type: Type, brand: string): Type | undefined {
    const isOurs = type.isTypeReference() && type.getSymbol()?.name === brand && this.brands.of(type) === brand;
    return isOurs ? this.firstArgument(type) : undefined;
  }

  private shapeOf(parts: readonly Type[], whole: Type): Shape {
    const [first] = parts;
    const spelled = (): string => this.checker.typeToString(whole);
    if (!first) return unmappable(`always ${spelled()}`, 'Declare the type that it has when it is set');
    if (parts.some((part) => part.isErrorType())) return { kind: 'unresolved' };
    if (first.flags & TypeFlags.Void) return { kind: 'void' };

    const scalar = this.brands.scalarOf(first);
    if (scalar && parts.every((part) => this.brands.scalarOf(part) === scalar)) return { kind: 'scalar', name: scalar };
    if (this.isJson(parts)) return { kind: 'scalar', name: 'JSON' };
    const shape = parts.every(isPrimitive)
      ? classifyPrimitives(this.brands, parts)
      : this.combine(parts.map((part) => this.single(part)));
    return (
      shape ??
      unmappable(
        `the union ${spelled()}`,
        'A union holds object types only, or string literals only. Use one type or Json',
      )
    );
  }

  /** Another library's JSON type: text, numbers and booleans, with lists and records of nothing but the same. */
  private isJson(parts: readonly Type[]): boolean {
    const has = (flags: TypeFlags): boolean => parts.some((part) => part.flags & flags);
    if (!has(TypeFlags.String) || !has(TypeFlags.Number) || !has(TypeFlags.BooleanLiteral)) return false;
    const containers = parts.filter((part) => !isPrimitive(part));
    const holdsTheSame = (part: Type): boolean => {
      const [index, ...others] = part.getIndexInfos();
      const isBare = index && (index.keyType.flags & TypeFlags.Number || part.getProperties().length === 0);
      return (
        Boolean(isBare) &&
        others.length === 0 &&
        index !== undefined &&
        this.peel(index.valueType).parts.every((each) => parts.includes(each))
      );
    };
    return containers.length > 0 && containers.every(holdsTheSame);
  }

  private combine(shapes: readonly (Shape | undefined)[]): Shape | undefined {
    const [first] = shapes;
    if (shapes.length === 1) return first;
    if (shapes.every((shape) => shape?.kind === 'class' || shape?.kind === 'object')) return { kind: 'union' };
    // `Row[] | never[]` is what TypeScript infers from an early `return []`.
    const lists = shapes.filter((shape) => shape?.kind === 'list');
    const [list, ...others] = lists.filter(({ item }) => !(item.flags & TypeFlags.Never));
    return lists.length === shapes.length && others.every(({ item }) => item === list?.item) ? list : undefined;
  }

  private single(type: Type): Shape | undefined {
    const { checker, brands } = this;
    if (isPrimitive(type)) return undefined;
    if (type.isTypeParameter())
      return unmappable(`the type parameter ${checker.typeToString(type)}`, 'Use a concrete type');
    if (!type.isObjectType() && !type.isIntersectionType())
      return unmappable(checker.typeToString(type), 'Declare its real type or use Json');
    if (type.isTupleType()) return unmappable('a tuple', 'Use a list or an object type');

    const node = this.argumentOfOurs(type, 'Connection');
    if (node) return { kind: 'connection', node, ...this.moreOf(type) };
    const row = this.argumentOfOurs(type, 'Many');
    if (row) return { kind: 'connection', node: row, many: true };
    const symbol = type.getSymbol();
    const scalar = this.scalars.get(symbol);
    if (scalar) return { kind: 'scalar', name: scalar, of: symbol };
    const builtIn = this.builtInName(type);
    if (builtIn) return this.builtIn(type, builtIn);
    if (symbol && symbol.flags & SymbolFlags.Class && type.isTypeReference()) return { kind: 'class', type, symbol };
    // `Date & Brand`, and a driver's `Row[] & Meta`, are their built-in part.
    const native = type.isIntersectionType() && type.getTypes().find((part) => this.builtInName(part));
    if (native) return this.single(native);

    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) {
      return unmappable('a function', 'Write it as a method with @Field');
    }
    const brand = brands.of(type);
    // A deep mapped type, such as `DeepReadonly<T>`, takes `Int`, `ID` and `Date` for objects and maps their members.
    if (brand === 'Int' || brand === 'ID') return { kind: 'scalar', name: brand };
    if (type.getProperties().some(({ name }) => name === 'getTimezoneOffset'))
      return { kind: 'scalar', name: 'DateTime' };
    if (brand === 'Connection' || brand === 'Ref')
      return unmappable(
        `an extended ${brand}`,
        brand === 'Ref'
          ? 'Put the Ref in a member of a type of your own'
          : 'Write Connection<T, More>, or put it in a member of a type of your own',
      );
    if (brand === 'Repository') return unmappable('a Repository', 'Take it as a parameter of a method');
    if (brand === 'Values')
      return unmappable("a repository's Values", 'Take a Pick of the members that clients may send');
    if (brand === 'Context' || brand === 'Environment' || brand === 'PageArgs') {
      return unmappable(brand === 'PageArgs' ? brand : 'the context', 'Take it as a parameter of a method');
    }
    if (type.getIndexInfos().length > 0 && type.getProperties().length === 0) {
      return unmappable('a record with arbitrary keys', 'Use a list of entries or Json');
    }
    return { kind: 'object', type };
  }

  private moreOf(connection: Type): { more?: Type; edgeMore?: Type } {
    const [, more, edgeMore] = (connection.isTypeReference() ? this.checker.getTypeArguments(connection) : []).map(
      (type) => (type.getNonNullableType().getProperties().length > 0 || type.isUnionType() ? type : undefined),
    );
    return { more, edgeMore };
  }

  private builtIn(type: Type, name: string): Shape {
    const item = this.firstArgument(type);
    if (name === 'Date') return { kind: 'scalar', name: 'DateTime' };
    if (name === 'URL') return { kind: 'scalar', name: 'URL' };
    if (name === 'Uint8Array') return { kind: 'scalar', name: 'Bytes' };
    if (item && (name === 'Array' || name === 'ReadonlyArray')) return { kind: 'list', item };
    if (item && SETS.includes(name)) return { kind: 'list', item, collection: 'set' };
    if (item && (name === 'Iterable' || ITERATORS.includes(name))) {
      return { kind: 'list', item, collection: 'iterable', outputOnly: name !== 'Iterable' };
    }
    if (name.endsWith('Map')) return unmappable(`a ${name}`, 'Use a list of entries or Json');
    if (name.startsWith('Async'))
      return unmappable('a stream', 'Return it from a @Subscription method, or collect it into a list');
    return { kind: 'unmappable', what: `${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}`, remedy: '', builtIn: name };
  }

  /** The name of a class or interface that JavaScript or Node declares. */
  private builtInName(type: Type): string | undefined {
    const symbol = type.isObjectType() ? type.getSymbol() : undefined;
    const named = symbol && symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class);
    return named && this.symbols.isBuiltIn(symbol) ? symbol.name : undefined;
  }

  /** `V`, for a `Map<K, V>`. */
  mapValueOf(type: Type): Type | undefined {
    const isMap = type.isTypeReference() && ['Map', 'ReadonlyMap'].includes(this.builtInName(type) ?? '');
    return isMap ? this.checker.getTypeArguments(type)[1] : undefined;
  }

  private firstArgument(type: Type): Type | undefined {
    return type.isTypeReference() ? this.checker.getTypeArguments(type)[0] : undefined;
  }
}

function absenceOf(flags: number): Absence | undefined {
  if (flags & TypeFlags.Null) return flags & TypeFlags.Undefined ? 'either' : 'null';
  return flags & TypeFlags.Undefined ? 'undefined' : undefined;
}
