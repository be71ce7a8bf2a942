import { isParameterDeclaration, isSatisfiesExpression } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { SymbolFlags } from 'typescript/sync';
import { problems } from '../../../../core/diagnostics/problems.js';
import { isClass, isObject } from '../../../../core/language/classes.js';
import type { DataFetchingEnvironment } from '../../../../core/request/data-fetching-environment.js';
import { mayBeAbsent } from '../../checker/containers.js';
import { fulfils } from '../../checker/heritage.js';
import { isPrimitive } from '../../checker/primitives.js';
import type { Questions } from '../../checker/questions.js';
import { descendants, nameOf, partsOf } from '../../checker/syntax.js';
import type { ClassInfo } from '../../classes/class-info.js';
import type { Declarations } from '../../classes/declarations.js';
import type { Exported } from '../../classes/source-module.js';

/** `export const Admins = requireRole('admin')` reads like a guard, and the folder would fall to the one above. */
export function holdsAuthorizer(
  questions: Pick<Questions, 'checker' | 'symbols' | 'brands'>,
  { symbol, value, export: name }: Exported,
): boolean {
  if (symbol.flags & SymbolFlags.Class) return false;
  if (!isClass(value) && !(isObject(value) && typeof value.allow === 'function')) return false;
  if (/authorizer$/i.test(name) && !(symbol.flags & SymbolFlags.Function)) return true;
  const declaration = symbol.valueDeclaration?.resolve();
  const [claim] = declaration && !isClass(value) ? descendants(declaration, isSatisfiesExpression) : [];
  const type = claim ? questions.checker.getTypeFromTypeNode(claim.type) : questions.symbols.of(symbol);
  return fulfils(questions, type.getConstructSignatures()[0]?.getReturnType() ?? type, 'Authorizer');
}

export function allowsByEnvironment(
  { checker, brands }: Pick<Questions, 'checker' | 'brands'>,
  { node, type }: ClassInfo,
): boolean {
  if (![...node.members].some((member) => nameOf(member) === 'allow')) return false;
  const [signature] = checker.getTypeOfPropertyOfType(type, 'allow')?.getCallSignatures() ?? [];
  return signature !== undefined && brands.of(signature.getTypeParameterAtPosition(0)) === 'Environment';
}

/** `allow(env: any)`, or `allow()` in a class named like a guard. A restriction's `allow` takes a row. */
export function readsLikeAuthorizer({ node, name }: ClassInfo): boolean {
  const allow = [...node.members].find((member) => nameOf(member) === 'allow');
  const [first] = (allow && partsOf(partsOf(allow).initializer ?? allow).parameters) ?? [];
  if (first) return /^_?env(?:ironment)?$/.test(nameOf(first) ?? '');
  return allow !== undefined && /guard|auth/i.test(name);
}

const ENVIRONMENT = Object.keys({
  source: 0,
  args: 0,
  context: 0,
  info: 0,
  get: 0,
  provide: 0,
  withArgs: 0,
  load: 0,
  condition: 0,
  check: 0,
  allows: 0,
  addExtension: 0,
  __graphql: 0,
} satisfies Record<keyof DataFetchingEnvironment, 0>);

/** Type errors do not stop a build, but `allow(name: string)` would be handed the environment, and `name !== 'x'` admit all. */
export function checkSignature(
  {
    checker,
    symbols,
    classifier,
    diagnostics,
  }: Pick<Declarations, 'checker' | 'symbols' | 'classifier' | 'diagnostics'>,
  info: ClassInfo,
): void {
  const [signature] = checker.getTypeOfPropertyOfType(info.type, 'allow')?.getCallSignatures() ?? [];
  const misfit = signature?.getParameters().find((parameter, position) => {
    const node = parameter.valueDeclaration?.resolve();
    const type = symbols.of(parameter);
    if (node && isParameterDeclaration(node) && node.dotDotDotToken) return false;
    if (position > 0) return !mayBeAbsent(classifier, type) && !(node && partsOf(node).initializer);
    const asksForMore = (part: Type): boolean =>
      isPrimitive(part) ||
      part.getProperties().some(({ name, flags }) => !(flags & SymbolFlags.Optional) && !ENVIRONMENT.includes(name));
    const { parts } = classifier.of(type);
    return parts.length > 0 && parts.every(asksForMore);
  });
  if (!misfit) return;
  const remedy = 'It is given the environment alone: read env.args, or call env.get(Class).';
  diagnostics.report(
    info.at,
    problems['unsupported-signature'](`${info.name}.allow`, `expects ${misfit.name}, which it never gets`, remedy),
  );
}
