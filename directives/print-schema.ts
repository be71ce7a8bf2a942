import {
  type ASTNode,
  type DefinitionNode,
  type GraphQLSchema,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isTypeDefinitionNode,
  Kind,
  type Location,
  parse,
  print,
  printSchema as printWithoutDirectives,
} from 'graphql';
import type { Annotated } from './literals.js';
import { directivesOn } from './literals.js';

type Insertion = readonly [position: number, text: string];

// This adds to graphql's own output. A library would have to load with the main entry point, as this is synchronous.
/** The schema as SDL, with the directives that are applied in it. graphql's own `printSchema` leaves those out. */
export function printSchema(schema: GraphQLSchema): string {
  const sdl = printWithoutDirectives(schema);
  const insertions = parse(sdl).definitions.flatMap((definition) => insertionsFor(schema, definition));
  let position = 0;
  let text = '';
  for (const [at, inserted] of insertions.sort(([a], [b]) => a - b)) {
    text += sdl.slice(position, at) + inserted;
    position = at;
  }
  return schemaDefinition(schema, sdl) + text + sdl.slice(position);
}

/** graphql prints no `schema` block when the root types have their usual names. */
function schemaDefinition(schema: GraphQLSchema, sdl: string): string {
  const directives = spell(schema, schema);
  if (!directives) return '';
  if (/^schema \{/m.test(sdl)) return `extend schema${directives}\n\n`;
  const roots = {
    query: schema.getQueryType(),
    mutation: schema.getMutationType(),
    subscription: schema.getSubscriptionType(),
  };
  const lines = Object.entries(roots).flatMap(([operation, type]) => (type ? `  ${operation}: ${type.name}\n` : []));
  return `schema${directives} {\n${lines.join('')}}\n\n`;
}

function insertionsFor(schema: GraphQLSchema, definition: DefinitionNode): Insertion[] {
  const after = (node: ASTNode, element: Annotated | undefined): Insertion => [endOf(node.loc), spell(schema, element)];
  if (definition.kind === Kind.DIRECTIVE_DEFINITION) {
    const args = schema.getDirective(definition.name.value)?.args;
    return (definition.arguments ?? []).map((node, index) => after(node, args?.[index]));
  }
  if (!isTypeDefinitionNode(definition)) return [];

  const type = schema.getType(definition.name.value);
  const header = ('interfaces' in definition && definition.interfaces?.at(-1)) || definition.name;
  const fields = isObjectType(type) || isInterfaceType(type) || isInputObjectType(type) ? type.getFields() : {};
  const inside = ('fields' in definition ? (definition.fields ?? []) : []).flatMap((node) => {
    const field = fields[node.name.value];
    const args = field && 'args' in field ? field.args : [];
    const onArguments =
      'arguments' in node ? node.arguments?.map((argument, index) => after(argument, args[index])) : [];
    return [...(onArguments ?? []), after(node, field)];
  });
  return [after(header, type ?? undefined), ...inside];
}

function endOf(location: Location | undefined): number {
  return location?.end ?? 0;
}

/** The directives of an element, each after a space. */
function spell(schema: GraphQLSchema, element: Annotated | undefined): string {
  return directivesOn(schema, element)
    .map((node) => ` ${print(node)}`)
    .join('');
}
