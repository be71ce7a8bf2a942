import type { Checker, Type } from 'typescript/sync';
import type { ConverterModel } from '../../../core/model.js';
import { keyOf } from '../checker/aliases.js';
import { parentsOf } from '../checker/heritage.js';
import type { Classified } from '../checker/shapes.js';
import type { ClassTable } from '../classes/class-table.js';
import type { Site } from './site.js';

export interface Converter {
  /** Its position in `Model.converters`. */
  readonly id: number;
  readonly site: Site;
  /** Undefined once it is reported as part of a circle. */
  result: Type | undefined;
}

/** The `@Converter` methods, by the type that they take. */
export class ConverterTable {
  readonly models: ConverterModel[] = [];
  private readonly bySource = new Map<string, Converter>();

  constructor(
    private readonly checker: Checker,
    private readonly classes: ClassTable,
  ) {}

  add(takes: readonly Type[], model: ConverterModel, site: Site, result: Type): void {
    this.bySource.set(keyOf(takes), { id: this.models.length, site, result });
    this.models.push(model);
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
    if (exact || shape.kind !== 'class' || this.classes.loaded(shape.symbol)?.marks.ownOnClass('entity')) return exact;
    return parentsOf(this.checker, shape.type)
      .map(({ type }) => this.taking([type]))
      .find((found) => found !== undefined);
  }
}
