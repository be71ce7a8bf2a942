import type { Location } from '../diagnostics/location.js';
import { type Class, isClass } from '../language/classes.js';
import { type Mark, marksOf } from '../marks/marks.js';
import type { ClassId, FieldModel, MarkRef, MethodModel } from './field-model.js';
import {
  type ExportModel,
  hasOutputFields,
  type LoadedModel,
  type Model,
  type NamedTypeModel,
  type ObjectModel,
} from './model.js';

/** A Model joined to the running code: what its positions stand for. */
export class LinkedModel {
  readonly model: Model;
  readonly modules: LoadedModel['modules'];
  private readonly types: ReadonlyMap<string, NamedTypeModel>;
  private readonly marks: (readonly Mark[] | undefined)[] = [];
  private implementers: Map<string, ObjectModel[]> | undefined;
  private ids: ReadonlyMap<unknown, ClassId> | undefined;

  constructor({ model, modules }: LoadedModel) {
    this.model = model;
    this.modules = modules;
    this.types = new Map(model.types.map((type) => [type.name, type]));
  }

  /** Undefined for GraphQL's own scalars. */
  type(name: string): NamedTypeModel | undefined {
    return this.types.get(name);
  }

  /** The object types that a value of an interface or a union may have. */
  possibleTypes(type: NamedTypeModel): ObjectModel[] {
    if (type.kind === 'union') return type.members.flatMap((name) => this.type(name) ?? []).filter(hasOutputFields);
    if (!this.implementers) {
      this.implementers = new Map();
      for (const each of this.model.types) {
        if (each.kind === 'object')
          for (const name of each.interfaces)
            this.implementers.get(name)?.push(each) ?? this.implementers.set(name, [each]);
      }
    }
    return this.implementers.get(type.name) ?? [];
  }

  exported({ module, export: name }: ExportModel): unknown {
    return this.modules[module]?.[name];
  }

  class(id: ClassId): Class {
    const model = this.model.classes[id];
    const value = model && this.exported(model);
    if (!isClass(value)) throw new Error(`The model's class ${model?.name ?? id} is not loaded.`);
    return value;
  }

  /** Undefined for a class that the model does not know. */
  idOf(type: Class): ClassId | undefined {
    this.ids ??= new Map(this.model.classes.map((model, id) => [this.exported(model), id]));
    return this.ids.get(type);
  }

  marksOf(id: ClassId): readonly Mark[] {
    this.marks[id] ??= marksOf(this.class(id));
    return this.marks[id];
  }

  mark([id, index]: MarkRef): Mark {
    const mark = this.marksOf(id)[index];
    if (!mark) throw new Error(`A decorator of ${this.class(id).name} is missing.`);
    return mark;
  }
}

/** The methods that are called on the build's one instance of their class. */
export function instanceMethodsOf({
  roots,
  types,
  loaders,
  converters,
  classes,
}: Model): (MethodModel & { at: Location })[] {
  const methods: (MethodModel & { at: Location })[] = [];
  const add = ({ source, at }: FieldModel): void => {
    if ((source.kind === 'root' && !source.static) || (source.kind === 'extension' && source.instance))
      methods.push({ ...source, at });
  };
  for (const fields of Object.values(roots)) fields.forEach(add);
  for (const type of types) if (hasOutputFields(type)) type.fields.forEach(add);
  for (const method of [...loaders, ...converters]) {
    const at = classes[method.class]?.at;
    if (method.instance && at) methods.push({ ...method, at });
  }
  return methods;
}
