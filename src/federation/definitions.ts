import { buildSchema, type GraphQLDirective, isSpecifiedDirective } from 'graphql';
import type { DirectiveDefinition } from '../../core/marks/marks.js';

const ANYWHERE = [
  'FIELD_DEFINITION',
  'OBJECT',
  'INTERFACE',
  'ARGUMENT_DEFINITION',
  'SCALAR',
  'INPUT_OBJECT',
  'INPUT_FIELD_DEFINITION',
];

function define(
  name: string,
  locations: readonly string[],
  args: readonly string[] = [],
  repeatable = false,
): DirectiveDefinition & { args: readonly string[] } {
  return { name, locations, args, repeatable, ofFederation: true };
}

/** The directives of Federation 2.3 that a decorator applies. Each argument is required text. */
export const DIRECTIVES = {
  shareable: define('shareable', ['OBJECT', 'FIELD_DEFINITION']),
  external: define('external', ['OBJECT', 'FIELD_DEFINITION']),
  requires: define('requires', ['FIELD_DEFINITION'], ['fields']),
  provides: define('provides', ['FIELD_DEFINITION'], ['fields']),
  override: define('override', ['FIELD_DEFINITION'], ['from']),
  tag: define('tag', ANYWHERE, ['name'], true),
  inaccessible: define('inaccessible', ANYWHERE),
  interfaceObject: define('interfaceObject', ['OBJECT']),
};

export const IMPORTED = ['key', ...Object.keys(DIRECTIVES), 'composeDirective'];

/** Each schema gets definitions of its own. */
export function federationDirectives(): GraphQLDirective[] {
  const applied = Object.values(DIRECTIVES).map(({ name, args: [arg], repeatable, locations }) => {
    const args = arg ? `(${arg}: ${arg === 'fields' ? 'federation__FieldSet' : 'String'}!)` : '';
    return `directive @${name}${args} ${repeatable ? 'repeatable' : ''} on ${locations.join(' | ')}`;
  });
  return buildSchema(`
    scalar federation__FieldSet
    scalar link__Import
    directive @link(url: String!, import: [link__Import]) repeatable on SCHEMA
    directive @key(fields: federation__FieldSet!, resolvable: Boolean = true) repeatable on OBJECT | INTERFACE
    directive @composeDirective(name: String!) repeatable on SCHEMA
    ${applied.join('\n')}
  `)
    .getDirectives()
    .filter((directive) => !isSpecifiedDirective(directive));
}
