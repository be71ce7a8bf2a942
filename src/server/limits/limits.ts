import { maxAliasesRule } from '@escape.tech/graphql-armor-max-aliases';
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  parse,
  TokenKind,
  type ValidationRule,
  validate,
} from 'graphql';
import { isObject } from '../../../core/language/classes.js';
import { limitExceeded } from '../../../core/request/request-errors.js';
import type { Limits } from '../options.js';

const MEANINGS: Record<Exclude<keyof Limits, 'stallMs' | 'responseBytes'>, string> = {
  requestBytes: 'bytes a request',
  depth: 'levels of depth',
  tokens: 'tokens',
  aliases: 'aliases',
  cost: 'in cost',
  subscriptions: 'subscriptions a socket',
  backlogBytes: 'unread bytes',
};

/** The refusal that names a limit. */
export function overLimit(limit: keyof typeof MEANINGS, limits: Limits, detail = ''): GraphQLError {
  const message = `This exceeds the limit of ${limits[limit]} ${MEANINGS[limit]}.${detail}`;
  return limitExceeded(limit, message);
}

/** Parses a document, and throws if it is over a limit. That comes before validation, which such a document makes slow. */
export function parseWithin(source: string, schema: GraphQLSchema, limits: Limits): DocumentNode {
  try {
    const document = parse(source, { maxTokens: limits.tokens });
    checkBrackets(document, limits);
    const armor = { propagateOnRejection: false, flattenFragments: true, ignoreIntrospection: false };
    enforce(schema, document, [
      maxDepthRule({ ...armor, n: limits.depth, onReject: [refuse('depth', limits)] }),
      maxAliasesRule({ ...armor, n: limits.aliases, allowList: [], onReject: [refuse('aliases', limits)] }),
    ]);
    return document;
  } catch (error) {
    // The parser and the rules recurse, so nesting far past the limit ends here.
    if (error instanceof RangeError) throw overLimit('depth', limits);
    const hasTooManyTokens = error instanceof GraphQLError && error.message.includes(` ${limits.tokens} tokens`);
    throw hasTooManyTokens ? overLimit('tokens', limits) : error;
  }
}

export function checkVariableDepth(variables: unknown, limits: Limits): void {
  let level = isObject(variables) ? Object.values(variables).filter(isObject) : [];
  for (let depth = 1; level.length > 0; depth++) {
    if (depth > limits.depth) throw overLimit('depth', limits, ' A variable is nested too deeply.');
    level = level.flatMap((value) => Object.values(value).filter(isObject));
  }
}

/** Lists and objects in arguments and defaults, which the depth rule does not look into. */
function checkBrackets(document: DocumentNode, limits: Limits): void {
  let parentheses = 0;
  let depth = 0;
  for (let token = document.loc?.startToken ?? null; token; token = token.next) {
    if (token.kind === TokenKind.PAREN_L) parentheses++;
    else if (token.kind === TokenKind.PAREN_R) parentheses--;
    else if (parentheses === 0) continue;
    else if (token.kind === TokenKind.BRACE_L || token.kind === TokenKind.BRACKET_L) depth++;
    else if (token.kind === TokenKind.BRACE_R || token.kind === TokenKind.BRACKET_R) depth--;
    if (depth > limits.depth) throw overLimit('depth', limits, ' An argument is nested too deeply.');
  }
}

function refuse(limit: keyof typeof MEANINGS, limits: Limits): () => never {
  return () => {
    throw overLimit(limit, limits);
  };
}

/** The rules read only the document, so it does not matter that they may bring their own copy of graphql. */
export function enforce(schema: GraphQLSchema, document: DocumentNode, rules: readonly unknown[]): void {
  validate(schema, document, rules as ValidationRule[]);
}
