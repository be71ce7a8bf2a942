import { type Class, classesBehind, isObject } from '../../../core/language/classes.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { NamedTypeModel } from '../../../core/model/model.js';
import { classesShownBy } from '../../../core/model/model.js';

/** The name of a value's object type, or the error that says why it has none. */
export type TypeOf = (value: unknown) => string | Error;

/** For the values of an interface or a union: by the nearest class that is possible, else by `__typename`, else by tag. */
export function typeResolver(abstract: NamedTypeModel, linked: LinkedModel): TypeOf {
  const possible = linked.possibleTypes(abstract);
  const tag = abstract.kind === 'union' ? abstract.tag : undefined;
  const byTag = new Map<unknown, string>(tag?.values);
  const all = possible.map(({ name }) => name);
  // A name that another type has would bring that type's rules, in place of this one's.
  const byTypename = new Map<unknown, string>(
    possible.flatMap(({ name, typename }) =>
      typename === undefined || linked.type(typename) ? [] : [[typename, name]],
    ),
  );
  // A generic class is behind several types.
  const byClass = new Map<Class, string[]>();
  for (const type of possible) {
    for (const id of classesShownBy(type)) {
      const behind = linked.class(id);
      const isOwn = type.class !== undefined || !possible.some((other) => other.class === id);
      if (isOwn) byClass.set(behind, [...(byClass.get(behind) ?? []), type.name]);
    }
  }
  const byPrototype = new WeakMap<object, readonly string[]>();
  const candidatesFor = (prototype: object | null): readonly string[] => {
    if (!prototype) return all;
    let names = byPrototype.get(prototype);
    if (!names) {
      const nearest = classesBehind(prototype).find((type) => byClass.has(type));
      names = (nearest && byClass.get(nearest)) ?? all;
      byPrototype.set(prototype, names);
    }
    return names;
  };

  return (value) => {
    const candidates = candidatesFor(Object.getPrototypeOf(value));
    const [only] = candidates;
    if (only && candidates !== all && candidates.length === 1) return only;
    const typename = isObject(value) ? value.__typename : undefined;
    if (typeof typename === 'string' && candidates.includes(typename)) return typename;
    const renamed = byTypename.get(typename);
    if (renamed && candidates.includes(renamed)) return renamed;
    const tagged = tag && isObject(value) && typename === undefined ? byTag.get(value[tag.member]) : undefined;
    if (tagged && candidates.includes(tagged)) return tagged;
    return new TypeError(
      `The type of this ${abstract.name} is unknown. Return an instance of an entity, or give it a __typename from: ${candidates.join(', ')}.`,
    );
  };
}
