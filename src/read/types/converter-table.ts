import type { Checker, Symbol as TsSymbol, Type } from 'typescript/sync';
import type { ConverterModel } from '../../../core/model/field-model.js';
import { keyOf } from '../checker/aliases.js';
import type { Bound } from '../checker/heritage.js';
import { genericOf, libraryClassesIn, parentsOf, UNBOUND } from '../checker/heritage.js';
import type { Classified } from '../checker/shapes.js';
import type { ClassTable } from '../classes/class-table.js';
import type { Site } from './site.js';

export interface Converter {
  /** Its position in `Model.converters`. */
  readonly id: number;
  readonly site: Site;
  /** Undefined once it is reported as part of a circle. */
  result: Type | undefined;
  /** For one use of a generic converter, what its type parameters stand for. */
  readonly bindings?: ReadonlyMap<Type, Type>;
}

export interface InputConverter extends Pick<Converter, 'id' | 'site'> {
  /** What clients send. */
  readonly sent: Type;
}

/** The `@Converter` methods, by the type that they take. */
export class ConverterTable {
  readonly models: ConverterModel[] = [];
  private readonly bySource = new Map<string, Converter>();
  private readonly byResult = new Map<string, InputConverter>();
  private readonly generic: { symbol: TsSymbol; typeArguments: readonly Type[]; converter: Converter }[] = [];

  constructor(
    private readonly checker: Checker,
    private readonly classes: ClassTable,
  ) {}

  add(takes: readonly Type[], model: ConverterModel, site: Site, result: Type): void {
    const converter = { id: this.models.length, site, result };
    this.bySource.set(keyOf(takes), converter);
    const generic = takes.length === 1 && takes[0] ? genericOf(this.checker, takes[0]) : undefined;
    if (generic?.typeArguments.some((argument) => argument.isTypeParameter()))
      this.generic.push({ ...generic, converter });
    this.models.push(model);
  }

  addInput(makes: readonly Type[], model: ConverterModel, site: Site, sent: Type): void {
    this.byResult.set(keyOf(makes), { id: this.models.push(model) - 1, site, sent });
  }

  /** The converter of inputs that makes exactly this type, or this union. */
  making(parts: readonly Type[]): InputConverter | undefined {
    return this.byResult.size > 0 ? this.byResult.get(keyOf(parts)) : undefined;
  }

  list(): Converter[] {
    return [...this.bySource.values()];
  }

  /** The converter that takes exactly this type, or this union. */
  taking(parts: readonly Type[]): Converter | undefined {
    return this.bySource.get(keyOf(parts));
  }

  /** The converter for a type, or for the nearest parent of a class that is no entity itself. */
  from({ parts, shape }: Classified): Converter | undefined {
    if (this.bySource.size === 0) return undefined;
    const exact = this.taking(parts);
    const [only, ...others] = parts;
    if (exact || !only || others.length > 0 || shape.kind === 'list' || shape.kind === 'connection') return exact;
    if (shape.kind !== 'class')
      return [only, ...libraryClassesIn(only)]
        .map((type) => this.instanceOf({ type, bindings: UNBOUND }))
        .find((found) => found !== undefined);
    if (this.classes.loaded(shape.symbol)?.marks.ownOnClass('entity')) return undefined;
    return [{ type: only, bindings: UNBOUND }, ...parentsOf(this.checker, only)]
      .map((bound) => this.taking([bound.type]) ?? this.instanceOf(bound))
      .find((found) => found !== undefined);
  }

  private instanceOf({ type, bindings: outer }: Bound): Converter | undefined {
    const given = this.generic.length > 0 ? genericOf(this.checker, type) : undefined;
    for (const { symbol, typeArguments, converter } of this.generic) {
      if (symbol !== given?.symbol) continue;
      const bindings = new Map<Type, Type>();
      const fits = typeArguments.every((pattern, index) => {
        const argument = given.typeArguments[index];
        if (argument && pattern.isTypeParameter()) bindings.set(pattern, boundTo({ type: argument, bindings: outer }));
        return pattern.isTypeParameter() || pattern === argument;
      });
      if (fits) return { ...converter, bindings };
    }
    return undefined;
  }
}

function boundTo({ type, bindings }: Bound): Type {
  const next = bindings.get(type.id);
  return next ? boundTo(next) : type;
}
