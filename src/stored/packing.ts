import { isObject } from '../../core/language/classes.js';
import type { FieldModel, NamedRef } from '../../core/model/field-model.js';
import { hasOutputFields, type Model } from '../../core/model/model.js';
import type { Absence } from '../../core/model/values.js';

// Most fields are a property of a named type and nothing more. The index has such a field as text, `due:DateTime:null`,
// which makes it a third of the size, and that much quicker to open.

/** The Model as an index stores it. Line numbers are left out, since they would make it stale whenever code moves. */
export function pack(model: Model): unknown {
  const types = model.types.map((type) =>
    hasOutputFields(type) ? { ...type, fields: type.fields.map((field) => asText(field) ?? field) } : type,
  );
  return withoutLines({ ...model, types });
}

export function unpack(json: string): Model {
  const model: Model = JSON.parse(json);
  const refs = new Map<string, NamedRef>();
  for (const type of model.types.filter(hasOutputFields)) {
    // The array is fresh from `JSON.parse`, and holds text where `pack` put it.
    const fields = type.fields as (FieldModel | string)[];
    for (let index = 0; index < fields.length; index++) {
      const text = fields[index];
      if (typeof text !== 'string') continue;
      const colon = text.indexOf(':');
      const name = text.slice(0, colon);
      const spelling = text.slice(colon + 1);
      let ref = refs.get(spelling);
      if (!ref) {
        ref = refIn(spelling);
        refs.set(spelling, ref);
      }
      fields[index] = { name, at: type.at, type: ref, source: { kind: 'property', member: name } };
    }
  }
  return model;
}

function asText({ name, at: _, source, type, ...more }: FieldModel): string | undefined {
  if (source.kind !== 'property' || source.member !== name || type.kind !== 'named') return undefined;
  const { kind: _kind, name: typeName, nullable, ...moreOfType } = type;
  return Object.keys({ ...more, ...moreOfType }).length > 0
    ? undefined
    : [name, typeName, nullable ?? []].flat().join(':');
}

function refIn(spelling: string): NamedRef {
  const [name = '', nullable] = spelling.split(':');
  // `asText` wrote it.
  return { kind: 'named', name, nullable: nullable as Absence | undefined };
}

function withoutLines(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutLines);
  if (!isObject(value)) return value;
  const kept = (key: string, item: unknown): unknown =>
    key === 'default' ? item : key === 'at' && isObject(item) ? { ...item, line: 0 } : withoutLines(item);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, kept(key, item)]));
}
