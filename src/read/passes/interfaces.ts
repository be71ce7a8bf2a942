import { hasOutputFields, type ObjectModel } from '../../../core/model/model.js';
import type { Mapping } from '../types/mapping.js';

/**
 * Says which type implements which, now that all are known. A TypeScript interface that an entity implements becomes a
 * GraphQL interface, and an interface in a union gives way to its object types.
 */
export function linkInterfaces({ types, lineages }: Pick<Mapping, 'types' | 'lineages'>): void {
  const objects = (): ObjectModel[] => types.list().filter(hasOutputFields);
  const supertypesInSchema = ({ name }: ObjectModel): string[] => types.among(lineages.get(name)?.supertypes);

  for (const name of objects().flatMap((type) => (type.class === undefined ? [] : supertypesInSchema(type)))) {
    const type = types.get(name);
    if (type?.kind === 'object' && lineages.get(name)?.isTsInterface) types.set({ ...type, kind: 'interface' });
  }
  for (const type of objects()) {
    types.set({
      ...type,
      interfaces: supertypesInSchema(type).filter((name) => types.get(name)?.kind === 'interface'),
    });
  }
  for (const union of types.list().filter((type) => type.kind === 'union')) {
    const members = union.members.flatMap((member) =>
      types.get(member)?.kind === 'interface'
        ? objects().flatMap((type) => (type.kind === 'object' && type.interfaces.includes(member) ? type.name : []))
        : member,
    );
    types.set({ ...union, members: [...new Set(members)] });
  }
}
