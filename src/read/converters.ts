import { type Type, TypeFlags } from 'typescript/sync';
import type { ConverterModel } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { keyOf } from './aliases.js';
import { ofKind } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import type { Classified } from './classify.js';
import { parentsOf } from './heritage.js';
import { type MarkedMethod, readMarkedMethod, refuseSignature, takesNoArguments } from './marked-methods.js';
import { originsOf } from './origins.js';
import { spotOf } from './placement.js';
import type { Reader } from './reader.js';
import type { Site } from './type-table.js';

export interface Converter {
  /** Its position in `Model.converters`. */
  readonly id: number;
  readonly site: Site;
  /** Undefined once it is reported as part of a circle. */
  result: Type | undefined;
}

const UNBRANDED =
  TypeFlags.String |
  TypeFlags.Number |
  TypeFlags.BooleanLiteral |
  TypeFlags.Any |
  TypeFlags.Unknown |
  TypeFlags.TypeParameter;

/** The `@Converter` methods, by the type that they take. They are read before any field, since they change its type. */
export class ConverterTable {
  readonly models: ConverterModel[] = [];
  private readonly bySource = new Map<string, Converter>();

  constructor(private readonly reader: Reader) {}

  async read(infos: readonly ClassInfo[]): Promise<void> {
    for (const info of infos) {
      for (const { mark } of ofKind(info.marks.own, 'converter')) {
        const declared = mark.static ? await readMarkedMethod(this.reader, info, mark, info.name) : undefined;
        if (declared) await this.add(info, declared);
      }
    }
    for (const converter of this.bySource.values()) this.breakCircle(converter);
  }

  /** The converter for a type, or for the nearest parent of a class that is no entity itself. */
  from({ parts, shape }: Classified): Converter | undefined {
    if (this.bySource.size === 0) return undefined;
    const exact = this.bySource.get(keyOf(parts));
    if (exact || shape.kind !== 'class' || this.reader.classes.loaded(shape.symbol)?.marks.ownOnClass('entity'))
      return exact;
    return parentsOf(this.reader, shape.type)
      .map(({ type }) => this.bySource.get(keyOf([type])))
      .find((found) => found !== undefined);
  }

  /** A converter on a class that was only met along the way came too late to count. */
  checkAllRead(read: readonly ClassInfo[]): void {
    const known = new Set(read);
    for (const info of this.reader.classes.all.filter((each) => !known.has(each))) {
      for (const { mark } of ofKind(info.marks.own, 'converter')) {
        const { at, label } = spotOf(this.reader, info, mark);
        const remedy = `Export ${info.name} from a module of the model, since converters are looked for there.`;
        this.reader.report(at, problems['misplaced-decorator']('@Converter', label, remedy));
      }
    }
  }

  private async add(info: ClassInfo, { member, method, site }: MarkedMethod): Promise<void> {
    const { reader } = this;
    if (!method || !takesNoArguments(reader, method, site)) return;
    const parts = method.subject ? reader.classifier.of(method.subject.type).parts : [];
    if (parts.length === 0 || parts.some((part) => part.flags & UNBRANDED)) {
      return refuseSignature(
        reader,
        site,
        'has no type of its own to convert',
        'Take a class, an object type or a branded type as the first parameter.',
      );
    }
    const first = this.bySource.get(keyOf(parts));
    if (first) {
      const taken = parts.map((part) => reader.checker.typeToString(part)).join(' | ');
      return reader.report(
        site.at,
        problems['duplicate-converter'](site.label, taken, reader.diagnostics.mention(first.site.at)),
      );
    }
    const from: ClassInfo[] = [];
    for (const type of parts) {
      const own = await reader.classes.ofType(type);
      const isObjectType = own || reader.classifier.of(type).shape.kind === 'object';
      from.push(
        ...(own ? [own] : []),
        ...(isObjectType ? await originsOf(reader, { type, info: own, written: method.subject?.node }) : []),
      );
    }
    this.bySource.set(keyOf(parts), { id: this.models.length, site, result: method.returns });
    this.models.push({ class: info.id, member, parameters: method.parameters, from: from.map(({ id }) => id) });
  }

  private breakCircle(start: Converter): void {
    const path: Converter[] = [];
    let next: Converter | undefined = start;
    while (next && !path.includes(next)) {
      path.push(next);
      next = next.result && this.next(next.result, 0);
    }
    if (next !== start) return;
    this.reader.report(start.site.at, problems['converter-cycle'](path.map(({ site }) => site.label)));
    start.result = undefined;
  }

  /** The converter that a result, or the items of a list in it, would go through. */
  private next(result: Type, depth: number): Converter | undefined {
    const classified = this.reader.classifier.of(result);
    const { shape } = classified;
    return this.from(classified) ?? (shape.kind === 'list' && depth < 3 ? this.next(shape.item, depth + 1) : undefined);
  }
}
