import { astFromValue, type GraphQLSchema, validateSchema } from 'graphql';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import type { Location } from '../../core/diagnostics/location.js';
import { problems, reasonOf } from '../../core/diagnostics/problems.js';
import { argumentsOf, type Element, type InputValueModel } from '../../core/model/field-model.js';
import { type Model, OPERATIONS, ROOT_TYPE_NAMES } from '../../core/model/model.js';
import { directiveNode, literalOf } from '../../directives/literals.js';
import type { RootNames } from '../options.js';
import type { Runtime } from '../resolve/runtime.js';
import type { SchemaTypes } from './types.js';

type Visit = (element: Element | InputValueModel, owner?: string) => void;

/** Visits each type, field and argument of the model, with the coordinate of what it belongs to. */
function forEachElement(model: Model, visit: Visit): void {
  const roots = OPERATIONS.map((operation) => ({ name: ROOT_TYPE_NAMES[operation], fields: model.roots[operation] }));
  for (const owner of [...roots, ...model.types]) {
    if ('at' in owner) visit(owner);
    for (const value of 'values' in owner ? owner.values : []) visit(value, owner.name);
    for (const field of 'fields' in owner ? owner.fields : []) {
      visit(field, owner.name);
      if (!('source' in field && 'parameters' in field.source)) continue;
      for (const argument of argumentsOf(field)) visit(argument, coordinateOf(field, owner.name));
    }
  }
  for (const { name, arguments: args } of model.directives) for (const argument of args) visit(argument, `@${name}`);
}

function coordinateOf({ name }: Element, owner: string | undefined): string {
  return owner ? `${owner}.${name}` : name;
}

/** Reports the defaults and directive arguments that GraphQL could not print. */
export function checkValues(
  schema: GraphQLSchema,
  types: SchemaTypes,
  { linked, directives }: Runtime,
  diagnostics: Diagnostics,
): void {
  const checkUses = (refs: Element['directives'], place: string, at: Location): void => {
    for (const [{ model }, args] of refs ? directives.uses(refs) : []) {
      try {
        const directive = schema.getDirective(model.name);
        if (directive) directiveNode(directive, args);
      } catch (error) {
        diagnostics.report(
          at,
          problems['invalid-directive'](
            model.name,
            `on ${place} has unfit arguments: ${reasonOf(error)}`,
            'Correct them.',
          ),
        );
      }
    }
  };
  forEachElement(linked.model, (element, owner) => {
    if (element.directives) checkUses(element.directives, coordinateOf(element, owner), element.at);
    if (!('default' in element)) return;
    try {
      literalOf(element.default, types.inputType(element));
      astFromValue(element.default, types.inputType(element));
    } catch (error) {
      diagnostics.report(element.at, problems['invalid-default'](coordinateOf(element, owner), reasonOf(error)));
    }
  });
  for (const ref of linked.model.schemaDirectives)
    checkUses([ref], 'the schema', linked.model.classes[ref[0]]?.at ?? BASE);
}

export const BASE: Location = { file: '.', line: 0 };

/** Reports what graphql's own validation finds, at the declaration that its message is about. */
export function checkSchema(
  schema: GraphQLSchema,
  placesOf: () => ReadonlyMap<string, Location>,
  diagnostics: Diagnostics,
): void {
  // The reader has reported a missing query, in better words.
  const errors = validateSchema(schema).filter(({ message }) => !message.startsWith('Query root type'));
  if (errors.length === 0) return;
  const places = placesOf();
  for (const { message } of errors) {
    // In "the interface expects X but Y has Z", the fault is Y's.
    const mentioned = message
      .split(' but ')
      .toReversed()
      .flatMap((part) => part.match(/\w+(?:\.\w+)?/g) ?? []);
    const at = mentioned.map((name) => places.get(name)).find((place) => place !== undefined);
    diagnostics.report(at ?? BASE, problems['invalid-schema'](message, remedyFor(message)));
  }
}

function remedyFor(message: string): string {
  if (/one or more member/.test(message)) return 'Export an entity that belongs to it.';
  if (/one or more/.test(message)) return 'Give it a public member, or take it out of the schema.';
  if (/interface/i.test(message))
    return 'Declare the member as the interface does: the same name, arguments and type, and not hidden.';
  if (/within itself|circular|references itself/i.test(message)) return 'Make one of these fields optional.';
  return 'Change this declaration to suit.';
}

/** Where each element is declared, by its coordinate. */
export function placesIn(model: Model): Map<string, Location> {
  const places = new Map<string, Location>();
  forEachElement(model, (element, owner) => places.set(coordinateOf(element, owner), element.at));
  return places;
}

/** A type may be called `Subscription` only once the root type is called something else. */
export function checkRootNames({ types }: Model, roots: RootNames | undefined, diagnostics: Diagnostics): void {
  const reserved = OPERATIONS.flatMap((operation) =>
    roots?.[operation] === undefined ? ROOT_TYPE_NAMES[operation] : [],
  );
  for (const { name, at } of types)
    if (reserved.includes(name)) diagnostics.report(at, problems['reserved-name'](name));
}
