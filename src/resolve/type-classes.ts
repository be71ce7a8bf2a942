import type { LinkedModel } from '../../core/linked-model.js';
import { type ClassId, hasOutputFields } from '../../core/model.js';
import type { TypeClasses } from '../../restrict/rule-book.js';

/**
 * The classes behind each name that a value may be declared as, or have as its `__typename`. Besides the GraphQL types,
 * those are the names of classes: a row that says it is a renamed entity, or a subclass that is none, has their rules.
 */
export function classesByName(linked: LinkedModel): Map<string, TypeClasses> {
  const byName = new Map<string, TypeClasses>();
  for (const type of linked.model.types.filter(hasOutputFields)) {
    const own = type.class === undefined ? undefined : linked.class(type.class);
    byName.set(type.name, { class: own, origins: type.origins.map((id) => linked.class(id)), lacks: type.lacks });
  }
  const others = new Map<string, TypeClasses>();
  for (const [id, { name }] of linked.model.classes.entries()) {
    if (!byName.has(name)) others.set(name, { origins: [...(others.get(name)?.origins ?? []), linked.class(id)] });
  }
  return new Map([...byName, ...others]);
}

/** Each `__typename` by which a row may say that it is of this class. */
export function namesOfClass({ model }: LinkedModel, id: ClassId): string[] {
  const types = model.types.filter((type) => type.kind === 'object' && type.class === id);
  const own = model.classes[id]?.name;
  const isTaken = model.types.some((type) => hasOutputFields(type) && type.name === own);
  return [...types.map(({ name }) => name), ...(own === undefined || isTaken ? [] : [own])];
}
