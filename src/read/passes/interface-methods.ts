import type { FieldModel, TypeRef } from '../../../core/model/field-model.js';
import { argumentsOf } from '../../../core/model/field-model.js';
import { hasOutputFields } from '../../../core/model/model.js';
import type { Mapping } from '../types/mapping.js';

/** A method of a TypeScript interface cannot carry `@Field`, so it is a field where all the implementers make it the same one. */
export function shareMethods({ types, subjects }: Pick<Mapping, 'types' | 'subjects'>): void {
  const objects = types.list().filter(hasOutputFields);
  const signatureOf = (field: FieldModel): string =>
    JSON.stringify([
      field.name,
      spell(field.type),
      argumentsOf(field).map(({ name, type, computed }) => [name, spell(type), computed]),
    ]);
  for (const type of objects.filter((each) => each.kind === 'interface' && each.class === undefined)) {
    const [first, ...others] = objects.filter(
      ({ kind, interfaces }) => kind === 'object' && interfaces.includes(type.name),
    );
    const added = (first?.fields ?? []).filter(
      (field) =>
        field.source.kind === 'method' &&
        subjects.get(type.name)?.type.getProperty(field.source.member) !== undefined &&
        !type.fields.some(({ name }) => name === field.name) &&
        others.every(({ fields }) => fields.some((each) => signatureOf(each) === signatureOf(field))),
    );
    const gaining = objects.filter(
      (each) => each === type || (each.kind === 'interface' && each.interfaces.includes(type.name)),
    );
    for (const { name } of added.length > 0 ? gaining : []) {
      const now = types.get(name);
      if (now?.kind !== 'interface') continue;
      const missing = added.filter((field) => !now.fields.some((each) => each.name === field.name));
      types.set({
        ...now,
        fields: [...now.fields, ...missing.map((field) => ({ ...field, wrappers: undefined, directives: undefined }))],
      });
    }
  }
}

function spell(type: TypeRef): string {
  return `${type.kind === 'list' ? `[${spell(type.of)}]` : type.name}${type.nullable ? '' : '!'}`;
}
