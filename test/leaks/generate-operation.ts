// Makes up an operation, as a tree for the oracle and as text for the executors.

import { argumentsFor, generateRequests } from './entrances.js';
import { implementsHasId, TENANTS } from './generate-data.js';
import { descendsFrom, isEntity, lineage } from './generate-model.js';

export const isExtension = ({ route }) => route === 'extension' || route === 'batch';

/** The entities that a value of an abstract type may be shown as. Undefined for any other type. */
export function possibleTypes(model, type) {
  const entities = model.classes.filter(isEntity);
  if (type.kind === 'union') return type.members;
  if (type.kind === 'interface') return entities.filter(implementsHasId);
  const isAbstract = (type.kind === 'class' || type.kind === 'ref') && type.of.kind === 'abstract';
  return isAbstract ? entities.filter((entity) => descendsFrom(entity, type.of)) : undefined;
}

/** The ways to send the argument `all`, whose default is false, each with the variable that it needs. */
const SENDINGS = [
  undefined,
  { text: 'false', isAll: false },
  { text: 'true', isAll: true },
  { text: '$sent', isAll: true, declared: '$sent: Boolean!' },
  { text: '$preset', isAll: true, declared: '$preset: Boolean = true' },
];

/** With `data`, it asks for rows by key. `style` chooses how arguments are sent, and leaves each seed its shape. */
export function generateOperation(model, random, style, data?) {
  const { chance, pick, times } = random;
  const fragments = [];
  const declared = new Set();
  const header = () => (declared.size > 0 ? `(${[...declared]})` : '');
  let count = 0;
  const alias = () => `a${count++}`;

  const fieldsOf = (owner, depth) => {
    const fields = lineage(owner).flatMap((type) => type.fields);
    const chosen = times(depth > 0 ? 1 : 0, depth > 0 ? 2 : 0, () => pick(fields));
    return [
      { key: alias(), name: 'id' },
      ...chosen.map((field) => ({
        key: alias(),
        name: field.name,
        field,
        tenant: isExtension(field) && pick(TENANTS),
        sending: isExtension(field) ? style.pick(SENDINGS) : undefined,
        inner: select(field.type, depth - 1),
      })),
    ];
  };
  const select = (type, depth) => {
    if (type.kind === 'list') return select(type.of, depth);
    if (type.kind === 'box') return [{ key: 'content', name: 'content', inner: select(type.of, depth) }];
    if (type.kind === 'connection') {
      return [
        { key: 'totalCount', name: 'totalCount' },
        { key: 'edges', name: 'edges', inner: [{ key: 'node', name: 'node', inner: select(type.of, depth) }] },
      ];
    }
    const typename = chance(70) ? [{ key: '__typename', name: '__typename' }] : [];
    if (['lookalike', 'derived', 'interface'].includes(type.kind)) return [...typename, { key: alias(), name: 'id' }];
    const possible = possibleTypes(model, type);
    const owner = type.into ?? type.of;
    const narrowed = possible
      ? times(1, 2, () => pick(possible)).map((on) => ({ on, inner: fieldsOf(on, depth) }))
      : [];
    const own = owner ? fieldsOf(owner, depth) : [];
    return [...typename, ...(owner && chance(25) ? [{ on: owner, inner: own }] : own), ...narrowed];
  };
  const spell = (selections) => {
    const parts = selections.map(({ key, name, tenant, sending, on, inner }) => {
      if (sending?.declared) declared.add(sending.declared);
      const all = sending ? `, all: ${sending.text}` : '';
      const body = inner ? spell(inner) : '';
      if (!on)
        return `${key === name ? '' : `${key}: `}${name}${tenant ? `(tenant: ${key === name ? '$tenant' : `"${tenant}"`}${all})` : ''} ${body}`;
      return chance(50)
        ? `... on ${on.name} ${body}`
        : `...F${fragments.push(`fragment F${fragments.length} on ${on.name} ${body}`) - 1}`;
    });
    return `{ ${parts.join(' ')} }`;
  };

  if (data) {
    const selections = times(1, 3, () => {
      const name = pick(['_entities', 'nodes', 'node']);
      const inner = [
        { key: '__typename', name: '__typename' },
        ...model.entered.map((on) => ({ on, inner: fieldsOf(on, 1) })),
      ];
      return { key: alias(), name, requests: generateRequests(model, data, name, random), inner };
    });
    const roots = selections.map(
      ({ key, name, requests, inner }) => `${key}: ${name}(${argumentsFor(name, requests)}) ${spell(inner)}`,
    );
    return {
      operation: 'query',
      selections,
      text: `query ${header()} { ${roots.join(' ')} } ${fragments.join(' ')}`,
      variables: { sent: true },
    };
  }

  const operation = pick(['query', 'query', 'query', 'mutation', 'subscription']);
  const isSubscription = operation === 'subscription';
  const roots = model.roots.filter((root) => root.operation === operation);
  // graphql-jit gives a subscription its variables as arguments, and finds it only without an alias.
  const selections = times(1, isSubscription ? 1 : 3, () => {
    const root = pick(roots);
    return {
      key: isSubscription ? root.name : alias(),
      name: root.name,
      field: root,
      tenant: pick(TENANTS),
      sending: isSubscription ? undefined : style.pick(SENDINGS),
      inner: select(root.type, 2),
    };
  });
  if (isSubscription) declared.add('$tenant: String!');
  const body = spell(selections);
  const text = `${operation} ${header()} ${body} ${fragments.join(' ')}`;
  return {
    operation,
    selections,
    text,
    variables: { sent: true, ...(isSubscription && { tenant: selections[0].tenant }) },
  };
}
