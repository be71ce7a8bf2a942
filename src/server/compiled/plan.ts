import type { DirectiveNode, ValueNode } from 'graphql';
import {
  type DocumentNode,
  type FieldNode,
  type GraphQLAbstractType,
  type GraphQLField,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  isAbstractType,
  isLeafType,
  isListType,
  isNonNullType,
  isSpecifiedScalarType,
  Kind,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  valueFromASTUntyped,
} from 'graphql';
import type { Collecting } from '../../../core/request/collect-fields.js';
import { collectFields } from '../../../core/request/collect-fields.js';
import { fragmentsOf } from '../fragments.js';

/** What to do with a value of one type. */
export type Completion = { readonly isRequired: boolean } & (
  | { readonly kind: 'leaf'; readonly type: GraphQLLeafType }
  | { readonly kind: 'list'; readonly item: Completion }
  | { readonly kind: 'object'; readonly type: GraphQLObjectType }
  | { readonly kind: 'abstract'; readonly type: GraphQLAbstractType }
);

/** One key of the response, for parents of one type. */
export interface FieldPlan {
  readonly key: string;
  readonly nodes: readonly [FieldNode, ...FieldNode[]];
  readonly parentType: GraphQLObjectType;
  readonly definition: GraphQLField<unknown, unknown>;
  readonly completion: Completion;
  /** The `typeof` of the values that are their own serialized form. */
  readonly verbatim: 'string' | 'boolean' | undefined;
  /** The selections below it, by the type that a value turned out to have. */
  readonly below: Map<GraphQLObjectType, readonly FieldPlan[]>;
}

/**
 * What an operation selects, for one set of answers from its `@skip` and `@include`. A selection is worked out when a
 * run first reaches it, so planning never does more than graphql would have done for that run.
 */
export class Plan {
  /** How many fields are planned. */
  size = 0;
  private readonly collecting: Collecting;

  constructor(
    schema: GraphQLSchema,
    document: DocumentNode,
    private readonly conditions: ReadonlyMap<string, unknown>,
  ) {
    const fragments = fragmentsOf(document);
    this.collecting = { schema, fragment: (name) => fragments.get(name), includes: (node) => this.includes(node) };
  }

  below(field: FieldPlan, type: GraphQLObjectType): readonly FieldPlan[] {
    let fields = field.below.get(type);
    if (!fields) {
      fields = this.fieldsOf(
        type,
        field.nodes.flatMap(({ selectionSet }) => selectionSet ?? []),
      );
      field.below.set(type, fields);
    }
    return fields;
  }

  fieldsOf(parentType: GraphQLObjectType, sets: readonly SelectionSetNode[]): FieldPlan[] {
    const byKey = collectFields(this.collecting, parentType, sets);
    this.size += byKey.size;
    return [...byKey].flatMap(([key, nodes]): FieldPlan | [] => {
      const name = nodes[0].name.value;
      const definition = META_FIELDS.find((each) => each.name === name) ?? parentType.getFields()[name];
      if (!definition) return [];
      const completion = completionOf(definition.type);
      return { key, nodes, parentType, definition, completion, verbatim: verbatimOf(completion), below: new Map() };
    });
  }

  private includes(node: SelectionNode): boolean {
    return (node.directives ?? []).every((directive) => {
      const value = conditionIn(directive);
      if (!value) return true;
      const answer = value.kind === Kind.VARIABLE ? this.conditions.get(value.name.value) : valueFromASTUntyped(value);
      return answer === (directive.name.value === 'include');
    });
  }
}

/** The `if` of a `@skip` or an `@include`. */
export function conditionIn({ name, arguments: args }: DirectiveNode): ValueNode | undefined {
  return name.value === 'skip' || name.value === 'include' ? args?.[0]?.value : undefined;
}

const META_FIELDS = [TypeNameMetaFieldDef, SchemaMetaFieldDef, TypeMetaFieldDef];

function completionOf(declared: GraphQLOutputType): Completion {
  const isRequired = isNonNullType(declared);
  const type = isNonNullType(declared) ? declared.ofType : declared;
  if (isListType(type)) return { kind: 'list', isRequired, item: completionOf(type.ofType) };
  if (isLeafType(type)) return { kind: 'leaf', isRequired, type };
  return isAbstractType(type) ? { kind: 'abstract', isRequired, type } : { kind: 'object', isRequired, type };
}

function verbatimOf(completion: Completion): FieldPlan['verbatim'] {
  if (completion.kind !== 'leaf' || !isSpecifiedScalarType(completion.type)) return undefined;
  const { name } = completion.type;
  return name === 'Boolean' ? 'boolean' : name === 'String' || name === 'ID' ? 'string' : undefined;
}
