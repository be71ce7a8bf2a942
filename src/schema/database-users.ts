import type { Location } from '../../core/diagnostics/location.js';
import { itemAt, present } from '../../core/language/invariants.js';
import type { ParameterModel } from '../../core/model/field-model.js';
import type { Model } from '../../core/model/model.js';
import { hasOutputFields, OPERATIONS, ROOT_TYPE_NAMES } from '../../core/model/model.js';

export interface DatabaseUser {
  readonly name: string;
  readonly at: Location;
}

/** All that cannot run without a database: the classes with a table, then the methods that take one. */
export function databaseUsers(model: Model): DatabaseUser[] {
  return [
    ...(model.tables ?? []).flatMap((table) => itemAt(model.classes, table.class) ?? []),
    ...databaseTakers(model),
  ];
}

/** The fields, loaders, converters and hooks with a `Database` parameter, which no rule binds. */
export function databaseTakers(model: Model): DatabaseUser[] {
  const takes = (parameters: readonly ParameterModel[] = []): boolean =>
    parameters.some(({ kind }) => kind === 'database');
  const owners = [
    ...OPERATIONS.map((operation) => ({ name: ROOT_TYPE_NAMES[operation], fields: model.roots[operation] })),
    ...model.types.filter(hasOutputFields),
  ];
  const fields = owners.flatMap((owner) =>
    owner.fields
      .filter(({ source }) => 'parameters' in source && takes(source.parameters))
      .map(({ name, at }) => ({ name: `${owner.name}.${name}`, at })),
  );
  const hooks = (model.tables ?? []).flatMap((table) =>
    (table.hooks ?? []).map((hook) => ({ ...hook, class: present(table.class) })),
  );
  const methods = [...model.loaders, ...model.converters, ...hooks].flatMap(({ class: id, member, parameters }) => {
    const holder = model.classes[id];
    return holder && takes(parameters) ? { name: `${holder.name}.${member}`, at: holder.at } : [];
  });
  return [...fields, ...methods];
}
