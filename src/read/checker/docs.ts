import {
  getJSDocParameterTags,
  isParameterDeclaration,
  isVariableDeclaration,
  type JSDocComment,
  type Node,
  SyntaxKind,
} from 'typescript/ast';

export interface Docs {
  readonly description?: string;
  readonly deprecation?: string;
}

/** The description and `@deprecated` reason in a declaration's doc comment. A parameter's may be in `@param`. */
export function docsOf(node: Node | undefined): Docs {
  if (!node) return {};
  const comment = (isVariableDeclaration(node) ? node.parent.parent : node).jsDoc?.at(-1);
  const parameterTag = isParameterDeclaration(node) ? getJSDocParameterTags(node)[0] : undefined;
  const deprecated = comment?.tags?.find((tag) => tag.kind === SyntaxKind.JSDocDeprecatedTag);
  return {
    description: textOf(comment?.comment) ?? textOf(parameterTag?.comment)?.replace(/^- /, ''),
    deprecation: deprecated && (textOf(deprecated.comment) ?? 'No longer supported'),
  };
}

function textOf(comment: string | readonly JSDocComment[] | undefined): string | undefined {
  const text = typeof comment === 'string' ? comment : comment && [...comment].map(partText).join('');
  return text?.replace(/\r\n?/g, '\n').trim() || undefined;
}

/** `{@link Ticket}` reads as `Ticket`, and `{@link Ticket the ticket}` as `the ticket`. */
function partText(part: JSDocComment): string {
  if (part.kind === SyntaxKind.JSDocText) return part.text;
  const target = part.name?.getText() ?? '';
  if (part.text.startsWith('://')) return target + part.text;
  return part.text.replace(/^\s*\|/, '').trim() || target;
}

export function hasDocTag(node: Node | undefined, name: string): boolean {
  return node?.jsDoc?.at(-1)?.tags?.some(({ tagName }) => tagName.text === name) ?? false;
}

/** `X`, for a declaration whose doc comment says `@graphqlName X`. */
export function taggedName(node: Node | undefined): string | undefined {
  const tag = node?.jsDoc?.at(-1)?.tags?.find(({ tagName }) => tagName.text === 'graphqlName');
  // Without a name it is an invalid one, and so is reported.
  return tag && (textOf(tag.comment)?.split('\n')[0]?.trim() ?? '');
}
