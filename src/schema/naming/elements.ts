import type { OperationTypeNode } from 'graphql';
import {
  type GraphQLSchema,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isSpecifiedDirective,
} from 'graphql';
import { isFederations } from '../../../core/model/federation-names.js';
import type { Model } from '../../../core/model/model.js';
import { OPERATIONS } from '../../../core/model/model.js';
import type { NameContext, Naming } from '../../options.js';
import type { Names } from './names.js';

interface Element {
  readonly name: string;
}

/** The fields or values of a type, or the arguments of a field or a directive. */
export function partsOf(element: object): readonly Element[] {
  if (isEnumType(element)) return element.getValues();
  if (isObjectType(element) || isInterfaceType(element) || isInputObjectType(element))
    return Object.values(element.getFields());
  return 'args' in element && Array.isArray(element.args) ? element.args : [];
}

/** Asks for the name of all that the model put in the schema. It returns each such element with its coordinate. */
export function giveNames(schema: GraphQLSchema, model: Model, names: Names): Map<object, string> {
  const coordinates = new Map<object, string>();
  const giveParts = (element: object, owner: string, kind: NameContext['kind'], sort: keyof Naming): void => {
    coordinates.set(element, owner);
    for (const part of partsOf(element)) {
      if (model.subgraph && (isFederations(owner) || isFederations(part.name))) continue;
      names.give(sort, part.name, { owner, kind });
      giveParts(part, `${owner}.${part.name}`, kind, 'argument');
    }
  };
  for (const { name, kind: own, isOfTable } of model.types) {
    const kind = own === 'oneOf' ? 'input' : own;
    if (!(model.subgraph && isFederations(name))) names.give('type', name, { owner: undefined, kind }, isOfTable);
    giveParts(schema.getType(name) ?? {}, name, kind, kind === 'enum' ? 'enumValue' : 'field');
  }
  for (const operation of OPERATIONS) {
    const root = schema.getRootType(operation as OperationTypeNode);
    if (!root) continue;
    names.giveRoot(root.name, operation);
    giveParts(root, root.name, operation, 'field');
  }
  for (const directive of schema.getDirectives().filter((each) => !isSpecifiedDirective(each)))
    giveParts(directive, `@${directive.name}`, 'directive', 'argument');
  return coordinates;
}
