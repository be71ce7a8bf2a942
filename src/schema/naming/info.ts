import {
  type ASTNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInputType,
  type NameNode,
  type OperationDefinitionNode,
  TypeInfo,
  typeFromAST,
  versionInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { isObject } from '../../../core/language/classes.js';
import type { KeyRenaming } from './values.js';

/** What the model calls a type, field, argument or enum value of the clients' schema. */
export type ModelName = (element: { readonly name: string }) => string;

type Run = Pick<GraphQLResolveInfo, 'operation' | 'fragments' | 'variableValues'>;

/**
 * Gives resolvers the `info` that they would have had without `naming`: the model's schema, and the operation in the
 * model's names. A guard that reads `info.fieldName`, or looks into the selection, so decides as it did before.
 */
export class ModelInfos {
  private readonly nodes = new WeakMap<object, ASTNode>();
  private readonly lists = new WeakMap<object, readonly FieldNode[]>();
  private readonly runs = new WeakMap<object, Run>();

  constructor(
    private readonly model: GraphQLSchema,
    private readonly nameOf: ModelName,
    private readonly keys: KeyRenaming,
  ) {}

  of(
    info: GraphQLResolveInfo,
    parentType: GraphQLObjectType,
    field: GraphQLField<unknown, unknown>,
  ): GraphQLResolveInfo {
    const { operation, fragments, variableValues } = this.runOf(info);
    let fieldNodes = this.lists.get(info.fieldNodes);
    if (!fieldNodes) {
      // `runOf` has translated each field of the operation into a field.
      fieldNodes = info.fieldNodes.map((node) => (this.nodes.get(node) as FieldNode | undefined) ?? node);
      this.lists.set(info.fieldNodes, fieldNodes);
    }
    return {
      ...info,
      schema: this.model,
      parentType,
      fieldName: field.name,
      returnType: field.type,
      fieldNodes,
      operation,
      fragments,
      variableValues,
    };
  }

  /** The same objects for all the fields of one run, since its scopes are kept on `variableValues`. */
  runOf(info: GraphQLResolveInfo): Run {
    const { schema, operation, fragments, variableValues } = info;
    let run = this.runs.get(variableValues);
    if (!run) {
      const { selectionSet, variableDefinitions, directives } = this.translated(schema, operation);
      run = {
        // The operation's own node may be one run's copy, which collects the response's extensions.
        operation: { ...operation, selectionSet, variableDefinitions, directives },
        fragments: Object.fromEntries(
          Object.entries(fragments).map(([name, node]) => [name, this.translated(schema, node)]),
        ),
        variableValues: this.variablesOf(info),
      };
      this.runs.set(variableValues, run);
    }
    return run;
  }

  private variablesOf({ schema, operation, variableValues }: GraphQLResolveInfo): Run['variableValues'] {
    const inModelNames = (values: object): object => {
      const copy = Object.assign(Object.create(null), values);
      for (const { variable, type: node } of operation.variableDefinitions ?? []) {
        const [name, type] = [variable.name.value, typeFromAST(schema, node)];
        if (name in copy && isInputType(type)) copy[name] = this.keys.value(type, copy[name]);
      }
      return copy;
    };
    // graphql 16 hands resolvers the coerced values, and graphql 17 an object that holds them.
    const coerced: unknown = versionInfo.major >= 17 && Reflect.get(variableValues, 'coerced');
    const values = isObject(coerced)
      ? { ...variableValues, coerced: inModelNames(coerced) }
      : inModelNames(variableValues);
    return values as Run['variableValues'];
  }

  private translated<Node extends OperationDefinitionNode | FragmentDefinitionNode>(
    schema: GraphQLSchema,
    definition: Node,
  ): Node {
    // Only this method fills the entry of a definition's selections.
    const known = this.nodes.get(definition.selectionSet) as Node | undefined;
    if (known) return known;
    const types = new TypeInfo(schema);
    const called = <T extends { name: NameNode }>(node: T, element: { name: string } | null | undefined): T =>
      element ? { ...node, name: { ...node.name, value: this.nameOf(element) } } : node;
    const originals: FieldNode[] = [];
    const result = visit(
      definition,
      visitWithTypeInfo(types, {
        Field: {
          enter: (node) => void originals.push(node),
          leave: (node) => {
            const field = called(node, types.getFieldDef());
            const keyed = field.name.value === node.name.value ? field : { ...field, alias: node.alias ?? node.name };
            this.nodes.set(originals.pop() ?? node, keyed);
            return keyed;
          },
        },
        Argument: { leave: (node) => called(node, types.getArgument()) },
        NamedType: { leave: (node) => called(node, schema.getType(node.name.value)) },
        ObjectField: {
          leave: (node) => {
            const owner = getNamedType(types.getParentInputType() ?? undefined);
            return called(node, isInputObjectType(owner) ? owner.getFields()[node.name.value] : undefined);
          },
        },
        EnumValue: {
          leave: (node) => {
            const owner = getNamedType(types.getInputType() ?? undefined);
            const value = isEnumType(owner) ? owner.getValue(node.value) : undefined;
            return value ? { ...node, value: this.nameOf(value) } : node;
          },
        },
      }),
    );
    this.nodes.set(definition.selectionSet, result);
    return result;
  }
}
