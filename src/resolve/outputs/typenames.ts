import type { ClassId } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import { hasOutputFields } from '../../../core/model/model.js';
import type { TypeClasses } from '../../../restrict/rule-book.js';

/**
 * What each name means that a value may be declared as, or have as its `__typename`. Besides the GraphQL types, those
 * are the names of classes: a row that says it is a renamed entity, or a subclass that is none, has their guards.
 */
export class Typenames {
  readonly classes = new Map<string, TypeClasses>();
  private readonly names = new Map<ClassId | undefined, string[]>();

  constructor(linked: LinkedModel) {
    for (const type of linked.model.types.filter(hasOutputFields)) {
      const own = type.class === undefined ? undefined : linked.class(type.class);
      const origins = type.origins.map((id) => linked.class(id));
      this.classes.set(type.name, { class: own, origins, lacks: type.lacks });
      if (own && type.kind === 'object') this.add(type.class, type.name);
    }
    const types = new Set(this.classes.keys());
    for (const { name, typename } of linked.model.types.filter(hasOutputFields)) {
      if (typename === undefined || types.has(typename)) continue;
      const [own, other] = [this.classes.get(name), this.classes.get(typename)];
      this.classes.set(typename, { ...own, origins: [...(other?.origins ?? []), ...(own?.origins ?? [])] });
    }
    for (const [id, { name }] of linked.model.classes.entries()) {
      if (types.has(name)) continue;
      this.classes.set(name, {
        ...this.classes.get(name),
        origins: [...(this.classes.get(name)?.origins ?? []), linked.class(id)],
      });
      this.add(id, name);
    }
  }

  /** Each `__typename` by which a row may say that it is of this class. */
  of(id: ClassId | undefined): readonly string[] {
    return this.names.get(id) ?? [];
  }

  private add(id: ClassId | undefined, name: string): void {
    this.names.set(id, [...this.of(id), name]);
  }
}
