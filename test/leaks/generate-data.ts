// Makes up rows and the values of their fields, and turns them into what the model's code returns.

import { connection, paginate, ref } from 'graphql-model-builder';
import { descendsFrom, isEntity, lineage } from './generate-model.js';

export const TENANTS = ['acme', 'globex', 'initech'];

export const nearestEntity = (type) => lineage(type).findLast(isEntity);
export const implementsHasId = (type) => lineage(type).some(({ hasId }) => hasId);

/** An occurrence of a row is `{ row, form }`: an instance, a plain object, or a plain object with a `__typename`. */
export function generateData(model, random, apart) {
  let { chance, pick, times, below } = random;
  const concrete = model.classes.filter(({ kind }) => kind !== 'abstract');
  const rows = concrete.flatMap((type) => times(3, 4, (n) => ({ id: `${type.name}#${n}`, type, values: {} })));
  const rowOf = (fits) => pick(rows.filter((row) => fits(row.type)));
  const occurrence = (fits, isAbstract) => ({
    row: rowOf(fits),
    form: pick(isAbstract && chance(95) ? ['instance', 'tagged'] : ['instance', 'tagged', 'plain']),
  });
  let count = 0;

  const makers = {
    class: ({ of }) => occurrence((type) => descendsFrom(type, of), of.kind === 'abstract'),
    derived: ({ of }) => occurrence((type) => descendsFrom(type, of), false),
    union: ({ members }) => occurrence((type) => members.some((member) => descendsFrom(type, member)), true),
    interface: () => occurrence(implementsHasId, true),
    lookalike: () => occurrence(() => true, false),
    ref: ({ of }) => ({
      row: rowOf((type) => descendsFrom(type, of)),
      form: pick(['instance', 'plain']),
      isMissing: chance(10),
    }),
    converted: ({ into }) => ({
      id: `raw#${count++}`,
      form: pick(['instance', 'plain']),
      result: makers.class({ of: into }),
    }),
    box: ({ of, isList }) => ({ content: isList ? times(0, 3, () => valueFor(of)) : valueFor(of) }),
    connection: ({ of }) => ({ nodes: times(0, 5, () => valueFor(of)), first: 1 + below(3) }),
    list({ of, collection }) {
      const items = times(0, 4, () => valueFor(of));
      // A set holds each object once, and null once.
      const keyOf = (item, index) =>
        item === null ? null : item.row && of.kind !== 'ref' ? item.row.id + item.form : index;
      return collection === 'set'
        ? [...new Map(items.map((item, index) => [keyOf(item, index), item])).values()]
        : items;
    },
  };
  const valueFor = (type) => (type.nullable && chance(10) ? null : makers[type.kind](type));

  for (const row of rows) {
    for (const field of lineage(row.type).flatMap(({ fields }) => fields))
      row.values[field.name] = valueFor(field.type);
  }
  const resultOf = (root) =>
    root.operation === 'subscription' ? times(0, 5, () => valueFor(root.type)) : valueFor(root.type);
  const results = Object.fromEntries(
    model.roots.map((root) => [root.name, Object.fromEntries(TENANTS.map((tenant) => [tenant, resultOf(root)]))]),
  );
  ({ chance, pick, times, below } = apart);
  const entered = model.entered.flatMap((type) =>
    times(4, 6, (n) => ({
      id: `row:${n}#${type.name}`,
      type,
      tenant: pick(TENANTS),
      form: pick(['instance', 'plain']),
      values: Object.fromEntries(type.fields.map((field) => [field.name, valueFor(field.type)])),
    })),
  );
  return { rows, results, entered };
}

/** The live objects for made-up data. All users share them, as they would behind a cache. */
export function materialise({ rows: others, entered }, classes) {
  const rows = [...others, ...entered];
  const objects = new Map();
  for (const { id, type } of rows) {
    objects.set(`${id} instance`, Object.assign(new classes[type.name](), { id }));
    objects.set(`${id} plain`, { id });
    objects.set(`${id} tagged`, { id, __typename: nearestEntity(type).name });
  }
  const live = (type, value) => {
    if (value === null) return null;
    switch (type.kind) {
      case 'list': {
        const items = value.map((item) => live(type.of, item));
        return type.collection === 'set'
          ? new Set(items)
          : Object.freeze(type.collection === 'promises' ? items.map(async (item) => item) : items);
      }
      case 'box':
        return {
          content: type.isList ? value.content.map((item) => live(type.of, item)) : live(type.of, value.content),
        };
      case 'connection': {
        const nodes = value.nodes.map((item) => live(type.of, item));
        const edges = nodes.map((node, index) => ({ node, cursor: String(index) }));
        return type.isCut
          ? connection({ edges, pageInfo: { hasNextPage: false, hasPreviousPage: false } })
          : paginate(nodes, { first: value.first });
      }
      case 'ref':
        return ref(
          classes[nearestEntity(value.row.type).name],
          value.isMissing ? 'missing' : `${value.row.id} ${value.form}`,
        );
      case 'converted':
        return Object.assign(value.form === 'instance' ? new classes[type.name]() : {}, {
          id: value.id,
          data: live({ kind: 'class' }, value.result),
        });
      default:
        return objects.get(`${value.row.id} ${value.form}`);
    }
  };
  for (const row of rows) {
    const fields = lineage(row.type).flatMap((type) => type.fields);
    const data = Object.fromEntries(fields.map(({ name, type }) => [name, live(type, row.values[name])]));
    const stored = fields
      .filter(({ route }) => route === 'property' || route === 'promise')
      .map(({ name, route }) => [name, route === 'promise' ? Promise.resolve(data[name]) : data[name]]);
    for (const form of ['instance', 'plain', 'tagged'])
      Object.freeze(
        Object.assign(
          objects.get(`${row.id} ${form}`),
          { data },
          Object.fromEntries(stored),
          row.tenant && { tenant: row.tenant },
        ),
      );
    if (row.tenant) objects.set(row.id, objects.get(`${row.id} ${row.form}`));
  }
  return { live, load: (key) => objects.get(key) };
}
