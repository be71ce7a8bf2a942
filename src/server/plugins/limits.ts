import { type DocumentNode, type GraphQLSchema, getOperationAST, valueFromASTUntyped } from 'graphql';
import type { GraphQLParams, Plugin } from 'graphql-yoga';
import { checkCost, sizeVariablesIn } from '../limits/cost.js';
import { checkVariableDepth, parseWithin } from '../limits/limits.js';
import { checkRepeats } from '../limits/repeats.js';
import type { ModelSettings } from '../options.js';

/** What is remembered of a document between requests. */
interface Sizing {
  /** The variables that give a page its size. */
  readonly names: readonly string[];
  /** The sizes that last passed the cost limit. */
  affordable?: string;
}

/** Refuses what is over a limit, before it is validated and before any code of the model runs. */
export function useLimits({ limits }: ModelSettings): Plugin {
  const sizings = new WeakMap<DocumentNode, Sizing>();
  let current: GraphQLSchema;

  const parse = (source: string | { readonly body: string }): DocumentNode => {
    const document = parseWithin(typeof source === 'string' ? source : source.body, current, limits);
    checkCost(document, {}, current, limits);
    checkRepeats(document, limits);
    return document;
  };

  const afford = (document: DocumentNode, { operationName, variables }: GraphQLParams): void => {
    const sizing = sizings.get(document) ?? { names: sizeVariablesIn(document, current) };
    sizings.set(document, sizing);
    if (sizing.names.length === 0) return;
    const definitions = getOperationAST(document, operationName)?.variableDefinitions;
    const sizeOf = (name: string): unknown => {
      const fallback = definitions?.find(({ variable }) => variable.name.value === name)?.defaultValue;
      return variables && Object.hasOwn(variables, name) ? variables[name] : fallback && valueFromASTUntyped(fallback);
    };
    const sizes = Object.fromEntries(sizing.names.map((name) => [name, sizeOf(name)]));
    const key = Object.values(sizes)
      .map((size) => (typeof size === 'number' ? size : ''))
      .join();
    if (key !== sizing.affordable) checkCost(document, sizes, current, limits);
    sizing.affordable = key;
  };

  return {
    onSchemaChange({ schema }) {
      current = schema;
    },
    onParams: ({ params }) => checkVariableDepth(params?.variables, limits),
    onParse: ({ setParseFn }) => setParseFn(parse),
    onValidate:
      ({ params, context }) =>
      ({ valid }) => {
        if (valid) afford(params.documentAST, context.params ?? {});
      },
  };
}
