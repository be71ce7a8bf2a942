import {
  isBindingElement,
  isCallExpression,
  isIdentifier,
  isParameterDeclaration,
  isPropertyAccessExpression,
  isVariableDeclaration,
  type Node,
  SyntaxKind,
} from 'typescript/ast';
import { problems } from '../../../../core/diagnostics/problems.js';
import { argumentsOf, type ClassId, type FieldModel } from '../../../../core/model/field-model.js';
import { descendants, nameOf, partsOf } from '../../checker/syntax.js';
import type { ClassInfo } from '../../classes/class-info.js';
import type { Draft } from '../draft.js';

/** Warns of an authorizer that looks at an extension's parent or arguments, and would not be asked about it. */
export function checkAuthorizersAsked(draft: Draft): void {
  const { classes, folders, roots, extensions, warnings } = draft;
  const guardedBy = (id: ClassId, fields: readonly FieldModel[]): FieldModel[] =>
    fields.filter(({ source }) => 'authorizer' in source && source.authorizer === id);
  const extending = [...extensions.values()].map(({ field }) => field);
  for (const { class: id } of folders.list()) {
    const info = classes.all[id];
    if (!info || info.type.getProperty('everyField')) continue;
    const skipped = guardedBy(id, extending);
    if (skipped.length === 0 || guardedBy(id, Object.values(roots).flat()).length === 0) continue;
    const allow = info.type.getProperty('allow')?.valueDeclaration?.resolve();
    const reads = allow ? pathsRead(draft, info, allow, 0, new Set()) : [];
    const telling = ['source', ...skipped.flatMap(argumentsOf).map(({ name }) => `args.${name}`)];
    const read = telling.find((path) => reads.includes(path));
    if (read) warnings.push({ at: info.at, isNewer: true, ...problems['unasked-authorizer'](info.name, read) });
  }
}

/** What a function reads of its parameter at `position`, such as `args.id`, itself or in the functions that it hands that to. */
function pathsRead(draft: Draft, info: ClassInfo, declaration: Node, position: number, seen: Set<Node>): string[] {
  const [first] = descendants(declaration, isParameterDeclaration);
  const parameter = first && partsOf(first.parent).parameters?.[position];
  if (!parameter || seen.has(parameter)) return [];
  seen.add(parameter);
  // The path from the parameter that each local name stands for.
  const locals = new Map<string, readonly string[]>();
  const paths: (readonly string[] | undefined)[] = [];
  const bind = (node: Node, path: readonly string[]): void => {
    paths.push(path);
    const name = nameOf(node);
    if (name !== undefined) locals.set(name, path);
    for (const element of descendants(node, isBindingElement).filter(({ parent }) => parent.parent === node))
      bind(element, [...path, (element.propertyName ?? element.name)?.getText() ?? '']);
  };
  const pathOf = (node: Node): readonly string[] | undefined => {
    if (isIdentifier(node)) return locals.get(node.text);
    if (isPropertyAccessExpression(node)) return pathOf(node.expression)?.concat(node.name.text);
    return TRANSPARENT.has(node.kind) ? node.forEachChild(pathOf) : undefined;
  };
  bind(parameter, []);
  for (const variable of descendants(declaration, isVariableDeclaration)) {
    const path = variable.initializer && pathOf(variable.initializer);
    if (path) bind(variable, path);
  }
  paths.push(...descendants(declaration, isPropertyAccessExpression).map(pathOf));
  const handedOn = descendants(declaration, isCallExpression).flatMap((call) => {
    const place = [...call.arguments].findIndex((each) => pathOf(each)?.length === 0);
    const callee = place < 0 ? undefined : declarationOf(draft, info, call.expression);
    return callee ? pathsRead(draft, info, callee, place, seen) : [];
  });
  return [...paths.flatMap((path) => path?.join('.') ?? []), ...handedOn];
}

const TRANSPARENT = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.NonNullExpression,
]);

/** A method of `this` is looked up on the authorizer, which may override it. */
function declarationOf({ checker, symbols }: Draft, info: ClassInfo, callee: Node): Node | undefined {
  const name = isPropertyAccessExpression(callee) ? callee.name : callee;
  const isOwn = isPropertyAccessExpression(callee) && callee.expression.kind === SyntaxKind.ThisKeyword;
  const symbol = (isOwn ? info.type.getProperty(name.getText()) : undefined) ?? checker.getSymbolAtLocation(name);
  return symbol && symbols.resolve(symbol)?.valueDeclaration?.resolve();
}
