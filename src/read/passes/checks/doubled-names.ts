import type { Node } from 'typescript/ast';
import { problems } from '../../../../core/diagnostics/problems.js';
import { calleeOf, decoratorsOn, descendants, nameOf } from '../../checker/syntax.js';
import type { Draft } from '../draft.js';

/** Warns of a declaration that has two names, of which only one can count. */
export function checkDoubledNames({ classes, subjects, modules, places, warnings }: Draft): void {
  const declarations = [
    ...classes.all.map(({ node }) => node),
    ...[...subjects.values()].flatMap(({ declaration }) => declaration ?? []),
  ];
  const sources = new Set([
    ...modules.inTree.map(({ source }) => source),
    ...declarations.map((node) => node.getSourceFile()),
  ]);
  for (const source of sources) {
    if (!source.text.includes('@graphqlName')) continue;
    for (const node of descendants(source, isNamedTwice))
      warnings.push({
        at: places.locate(node),
        isNewer: true,
        ...problems['named-twice'](nameOf(node) ?? 'This declaration'),
      });
  }
}

function isNamedTwice(node: Node): node is Node {
  const tags = node.jsDoc?.at(-1)?.tags?.filter(({ tagName }) => tagName.text === 'graphqlName') ?? [];
  return (
    tags.length > 0 &&
    tags.length + decoratorsOn(node).filter((each) => /\bGraphQLName$/.test(calleeOf(each).getText())).length > 1
  );
}
