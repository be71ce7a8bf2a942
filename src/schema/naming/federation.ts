import {
  type GraphQLOutputType,
  type GraphQLSchema,
  getNamedType,
  isEnumType,
  isInterfaceType,
  isObjectType,
  Kind,
  parse,
  type SelectionSetNode,
} from 'graphql';
import { isObject } from '../../../core/language/classes.js';
import type { Values } from '../../resolve/inputs/values.js';
import type { ModelName } from './info.js';
import type { Names } from './names.js';

/** Federation spells names inside text and inside `_Any`, where no type shows them. */
export class FederationNames {
  constructor(
    private readonly model: GraphQLSchema,
    private readonly names: Names,
    private readonly nameOf: ModelName,
  ) {}

  /** A field set, which the reader has checked, in the names of clients. */
  fieldSetOut(fields: string, owner: string): string {
    const spell = (typeName: string, { selections }: SelectionSetNode): string[] =>
      selections.flatMap((node) => {
        if (node.kind === Kind.FRAGMENT_SPREAD) return [];
        if (node.kind === Kind.INLINE_FRAGMENT) {
          const on = node.typeCondition?.name.value ?? typeName;
          return ['... on', this.names.of(on), '{', ...spell(on, node.selectionSet), '}'];
        }
        const type = this.model.getType(typeName);
        const field = isObjectType(type) || isInterfaceType(type) ? type.getFields()[node.name.value] : undefined;
        const below =
          field && node.selectionSet ? ['{', ...spell(getNamedType(field.type).name, node.selectionSet), '}'] : [];
        return [this.names.of(`${typeName}.${node.name.value}`), ...below];
      });
    const [operation] = parse(`{${fields}\n}`).definitions;
    return operation?.kind === Kind.OPERATION_DEFINITION ? spell(owner, operation.selectionSet).join(' ') : fields;
  }

  /** The arguments of `_entities` in the model's names. What clients cannot name is dropped, and so is refused later. */
  argumentsIn({ representations }: Values, shown: GraphQLSchema): Values {
    const inward = (each: unknown): unknown => {
      if (!isObject(each) || typeof each.__typename !== 'string') return each;
      const type = shown.getType(each.__typename);
      return isObjectType(type) || isInterfaceType(type)
        ? Object.assign({}, this.valueIn(type, each), { __typename: this.nameOf(type) })
        : { __typename: '' };
    };
    return { representations: Array.isArray(representations) ? representations.map(inward) : representations };
  }

  private valueIn(declared: GraphQLOutputType, value: unknown): unknown {
    const type = getNamedType(declared);
    if (isEnumType(type) && typeof value === 'string') {
      const known = type.getValue(value);
      return known ? this.nameOf(known) : '';
    }
    if (!isObject(value)) return value;
    if (Array.isArray(value)) return value.map((item) => this.valueIn(type, item));
    if (!isObjectType(type) && !isInterfaceType(type)) return value;
    const given = Object.values(type.getFields()).filter(({ name }) => Object.hasOwn(value, name));
    return Object.fromEntries(given.map((field) => [this.nameOf(field), this.valueIn(field.type, value[field.name])]));
  }
}
