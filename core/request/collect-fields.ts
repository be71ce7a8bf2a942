import type {
  FieldNode,
  FragmentDefinitionNode,
  GraphQLObjectType,
  GraphQLSchema,
  NamedTypeNode,
  SelectionNode,
  SelectionSetNode,
} from 'graphql';
import { isAbstractType, Kind } from 'graphql';

/** What decides which fields an operation selects. */
export interface Collecting {
  readonly schema: GraphQLSchema;
  fragment(name: string): FragmentDefinitionNode | undefined;
  /** The answer of its `@skip` and `@include`. It is asked only of a selection that has directives. */
  includes(node: SelectionNode): boolean;
}

export type FieldGroup = [FieldNode, ...FieldNode[]];

/** The specification's CollectFields, by response key. `test/server/differential.test.ts` holds it to graphql's own. */
export function collectFields(
  { schema, fragment: fragmentCalled, includes }: Collecting,
  type: GraphQLObjectType,
  sets: readonly SelectionSetNode[],
): Map<string, FieldGroup> {
  const byKey = new Map<string, FieldGroup>();
  const spread = new Set<string>();
  const applies = (condition: NamedTypeNode | undefined): boolean => {
    const named = condition ? schema.getType(condition.name.value) : type;
    return named === type || (isAbstractType(named) && schema.isSubType(named, type));
  };
  const collect = ({ selections }: SelectionSetNode): void => {
    for (const node of selections) {
      if (node.directives?.length && !includes(node)) continue;
      if (node.kind === Kind.FIELD) {
        const key = (node.alias ?? node.name).value;
        byKey.get(key)?.push(node) ?? byKey.set(key, [node]);
        continue;
      }
      if (node.kind === Kind.FRAGMENT_SPREAD) {
        if (spread.has(node.name.value)) continue;
        spread.add(node.name.value);
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragmentCalled(node.name.value);
      if (fragment && applies(fragment.typeCondition)) collect(fragment.selectionSet);
    }
  };
  for (const set of sets) collect(set);
  return byKey;
}
