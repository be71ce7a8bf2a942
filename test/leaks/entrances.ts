// The part of a made-up model that is found by key, through `_entities`, `node` and `nodes`. It has a random stream of its
// own, so that it leaves each seed its shape.

import { TENANTS } from './generate-data.js';

export const globalIdOf = (type, id, tenant) => btoa(`${type}/${tenant}:${id}`);

/** Entities with rules, a class wrapper, a loader in any folder, and fields of the types that the model has. */
export function generateEntered(model, { chance, pick, times }) {
  const others = model.classes.flatMap(({ fields }) => fields);
  return times(2, 3, (n) => {
    const type = {
      name: `E${n}`,
      kind: 'entity',
      isEntered: true,
      folder: pick(model.folders),
      rules: model.rules.filter(() => chance(40)),
      role: chance(40) ? 'role1' : undefined,
    };
    return Object.assign(type, {
      fields: times(2, 3, (index) => ({ ...pick(others), name: `e${n}${index}`, owner: type })),
    });
  });
}

/** What a client asks for: a row in its own tenant or another, no row, or no type. */
export function generateRequests(model, data, name, { chance, pick, times }) {
  return times(1, name === 'node' ? 1 : 7, () => {
    const type = pick(model.entered);
    const row = pick(data.entered.filter((each) => each.type === type));
    const tenant = chance(70) ? row.tenant : pick(TENANTS);
    if (chance(6)) return { id: row.id, tenant };
    return chance(10) ? { type, id: 'missing:1', tenant } : { type, id: row.id, tenant, row };
  });
}

export function argumentsFor(name, requests) {
  const ids = requests.map(({ type, id, tenant }) => globalIdOf(type?.name ?? 'C0', id, tenant));
  if (name !== '_entities') return name === 'node' ? `id: "${ids[0]}"` : `ids: ${JSON.stringify(ids)}`;
  const each = requests.map(
    ({ type, id, tenant }) => `{ __typename: "${type?.name ?? 'C0'}", rowId: "${id}", tenant: "${tenant}" }`,
  );
  return `representations: [${each}]`;
}
