import { type ASTNode, type GraphQLSchema, isTypeDefinitionNode, Kind, parse } from 'graphql';
import { printSchema } from './print-schema.js';

/**
 * Gives each element the `astNode` that it would have if the schema were built from its SDL. Many libraries look for
 * directives there alone, as Apollo's cache control does.
 */
export function attachAstNodes(schema: GraphQLSchema): void {
  const attach = (
    element: { astNode?: unknown; extensions?: object | null } | null | undefined,
    node: ASTNode,
  ): void => {
    // A scalar from the options may be in other schemas too, and has no directive of ours.
    if (
      element &&
      !element.astNode &&
      (node.kind !== Kind.SCALAR_TYPE_DEFINITION || 'directives' in (element.extensions ?? {}))
    )
      element.astNode = node;
  };
  for (const definition of parse(printSchema(schema), { noLocation: true }).definitions) {
    if (definition.kind === Kind.SCHEMA_DEFINITION) attach(schema, definition);
    if (definition.kind === Kind.DIRECTIVE_DEFINITION) {
      const directive = schema.getDirective(definition.name.value);
      attach(directive, definition);
      for (const [index, node] of (definition.arguments ?? []).entries()) attach(directive?.args[index], node);
    }
    const type = isTypeDefinitionNode(definition) ? schema.getType(definition.name.value) : undefined;
    attach(type, definition);
    const fields = type && 'getFields' in type ? type.getFields() : {};
    for (const node of ('fields' in definition && definition.fields) || []) {
      const field = fields[node.name.value];
      attach(field, node);
      if (!field || !('args' in field && 'arguments' in node)) continue;
      for (const [index, argument] of (node.arguments ?? []).entries()) attach(field.args[index], argument);
    }
  }
}
