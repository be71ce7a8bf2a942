import { type DefinitionNode, type GraphQLSchema, isInputObjectType, Kind, parse, print } from 'graphql';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import { problems } from '../../core/diagnostics/problems.js';
import { isObject } from '../../core/language/classes.js';
import { isFederations } from '../../core/model/federation-names.js';
import type { FieldModel, NamedRef } from '../../core/model/field-model.js';
import type { Model, NamedTypeModel } from '../../core/model/model.js';
import { hasOutputFields, ROOT_TYPE_NAMES } from '../../core/model/model.js';
import { isGraphQLName } from '../../core/model/names.js';
import type { AppliedDirectives, DefinedDirective } from '../../directives/applied.js';
import { printSchema } from '../../directives/print-schema.js';
import { IMPORTED } from './definitions.js';

export { federationDirectives } from './definitions.js';

/** The Model with what a subgraph adds: `_service`, `_entities`, and the directives that tell a gateway of its entities. */
export function asSubgraph(model: Model, option: unknown, diagnostics: Diagnostics): Model {
  const { nodes = true, prefix, ...unknown }: Record<string, unknown> = isObject(option) ? option : { nodes: option };
  if (typeof nodes !== 'boolean' || Object.keys(unknown).length > 0)
    throw new TypeError('options.federation is true, false or { nodes: boolean }, with an optional prefix.');
  if (prefix !== undefined && (typeof prefix !== 'string' || !isGraphQLName(prefix)))
    throw new TypeError("The prefix of options.federation is a word, such as 'Stock'.");
  if (prefix && model.types.some((type) => type.kind === 'input' && type.filters === 'row' && !type.isOfTable))
    diagnostics.report(
      { file: '.', line: 0 },
      problems['stale-index']("it is of a release that did not say which types are a table's"),
    );
  const at = { file: '.', line: 0 };
  const named = (name: string): NamedRef => ({ kind: 'named', name });
  for (const each of [
    ...model.types,
    ...model.roots.query,
    ...model.directives.map(({ name, at }) => ({ name: `@${name}`, at })),
  ])
    if (isFederations(each.name))
      diagnostics.report(
        each.at,
        problems['invalid-name'](each.name, 'in a subgraph', 'This one belongs to federation: choose another.'),
      );
  diagnostics.throwIfAny();

  const entered = new Set((model.entrances ?? []).flatMap(({ via, type }) => (via === 'key' ? type : [])));
  const members = model.types.flatMap((type) =>
    type.kind === 'object' && [type.name, ...type.interfaces].some((name) => entered.has(name)) ? type.name : [],
  );
  const sdl: FieldModel = { name: 'sdl', at, type: named('String'), source: { kind: 'property', member: 'sdl' } };
  const types: NamedTypeModel[] = [
    { kind: 'object', name: '_Service', at, origins: [], interfaces: [], fields: [sdl] },
  ];
  const fields: FieldModel[] = [
    { name: '_service', at, type: named('_Service'), source: { kind: 'service', member: '_service' } },
  ];
  if (members.length > 0) {
    types.push({ kind: 'scalar', name: '_Any', at }, { kind: 'union', name: '_Entity', at, members, isEntered: true });
    const argument = {
      kind: 'argument',
      name: 'representations',
      at,
      type: { kind: 'list', of: named('_Any') },
    } as const;
    const source = { kind: 'entrances', member: '_entities', parameters: [argument] } as const;
    fields.push({
      name: '_entities',
      at,
      type: { kind: 'list', of: { ...named('_Entity'), nullable: 'either' } },
      source,
    });
  }
  return {
    ...model,
    types: [...model.types.map(withKeys), ...types],
    roots: {
      ...model.roots,
      query: [...model.roots.query.filter(({ source }) => nodes || source.kind !== 'entrances'), ...fields],
    },
    entrances: model.entrances?.filter(({ via }) => nodes || via === 'key'),
    subgraph: true,
  };
}

/** Every subgraph makes a type's pages and aggregates alike, so each may resolve them. */
function withKeys(type: NamedTypeModel): NamedTypeModel {
  if (!hasOutputFields(type)) return type;
  if (type.shareable || (type.fields.length > 0 && type.fields.every(({ source }) => source.kind === 'page')))
    return { ...type, applied: { shareable: {} } };
  return type.keys ? { ...type, applied: { key: type.keys } } : type;
}

/** The directives on the schema itself. A directive of the model's survives composition only as part of a linked specification. */
export function linksFor(defined: readonly DefinedDirective[]): AppliedDirectives {
  const own = defined
    .filter(({ definition }) =>
      definition.locations.some(
        (location) =>
          /_DEFINITION$|OBJECT$|^(?:INTERFACE|SCALAR)$/.test(location) && location !== 'VARIABLE_DEFINITION',
      ),
    )
    .map(({ model }) => model.name);
  return {
    link: [
      { url: 'https://specs.apollo.dev/federation/v2.3', import: IMPORTED.map((name) => `@${name}`) },
      // Such a URL is a name, and nobody fetches it.
      ...own.map((name) => ({ url: `https://graphql-model-builder.invalid/${name}/v1.0`, import: [`@${name}`] })),
    ],
    composeDirective: own.map((name) => ({ name: `@${name}` })),
  };
}

/** What a registry and `_service` are given: the schema without the definitions that federation itself supplies. */
export function printSubgraph(schema: GraphQLSchema): string {
  const kept = (node: DefinitionNode): DefinitionNode | [] => {
    if (
      'name' in node &&
      node.name &&
      isFederations(`${node.kind === Kind.DIRECTIVE_DEFINITION ? '@' : ''}${node.name.value}`)
    )
      return [];
    if (node.kind === Kind.SCHEMA_DEFINITION) {
      const operationTypes = node.operationTypes.filter(({ operation }) => hasQuery || operation !== 'query');
      // Hive's composition overlooks root types that an extension names.
      if (operationTypes.some(({ operation, type }) => type.name.value !== ROOT_TYPE_NAMES[operation]))
        return { ...node, operationTypes };
      return node.directives?.length ? { ...node, kind: Kind.SCHEMA_EXTENSION, operationTypes: [] } : [];
    }
    if (node.kind !== Kind.OBJECT_TYPE_DEFINITION || node.name.value !== query?.name) return node;
    return hasQuery ? { ...node, fields: node.fields?.filter(({ name }) => !isFederations(name.value)) } : [];
  };
  const query = schema.getQueryType();
  const hasQuery = Object.keys(query?.getFields() ?? {}).some((name) => !isFederations(name));
  // Apollo's composition does not know this one of graphql's directives.
  const hasOneOf = Object.values(schema.getTypeMap()).some((type) => isInputObjectType(type) && type.isOneOf);
  const sdl = `${printSchema(schema)}\n${hasOneOf ? 'directive @oneOf on INPUT_OBJECT' : ''}`;
  const definitions = parse(sdl).definitions.flatMap(kept);
  return print({ kind: Kind.DOCUMENT, definitions });
}
