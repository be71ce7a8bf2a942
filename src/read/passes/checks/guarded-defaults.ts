import { isBindingElement, isMethodDeclaration, isParameterDeclaration, type Node, SyntaxKind } from 'typescript/ast';
import { problems } from '../../../../core/diagnostics/problems.js';
import { guardsArgument } from '../../../../core/marks/marks.js';
import { descendants, hasModifier, nameOf, partsOf } from '../../checker/syntax.js';
import { spotOf } from '../../classes/spots.js';
import type { Draft } from '../draft.js';

/** A guard is not asked about the default, so a subclass with another one would give everybody what its parent guards. */
export function checkGuardedDefaults({ classes, places, diagnostics }: Draft): void {
  for (const info of classes.all.filter(({ parents }) => parents.length > 0)) {
    for (const method of [...info.node.members].filter(isMethodDeclaration)) {
      const name = nameOf(method);
      if (name === undefined || hasModifier(method, SyntaxKind.StaticKeyword)) continue;
      for (const { mark } of info.marks.around(name, false)) {
        const holder = info.parents.find(({ marks }) => marks.own.some((own) => own.mark === mark));
        if (!guardsArgument(mark) || !holder) continue;
        const before = parameterOf(spotOf(places, holder, mark).node, mark.parameter);
        const now = parameterOf(method, mark.parameter);
        if (!before || !now || defaultOf(before) === defaultOf(now)) continue;
        const remedy = `${holder.name} guards ${nameOf(before)}, and anybody may use a default. Write the same default as there.`;
        diagnostics.report(
          places.locate(method),
          problems['misplaced-decorator']('A wrapper', `a parameter of ${info.name}.${name}`, remedy),
        );
      }
    }
  }
}

/** A parameter, or a member of one that is destructured. */
function parameterOf(method: Node | undefined, key: string | number | undefined): Node | undefined {
  const parameters = [...((method && partsOf(method).parameters) ?? [])];
  if (typeof key === 'number') return parameters[key];
  return (
    parameters.find((each) => nameOf(each) === key) ??
    parameters
      .flatMap((each) => descendants(each, isBindingElement))
      .find((each) => (each.propertyName ?? each.name)?.getText() === key)
  );
}

function defaultOf(node: Node): string | undefined {
  return isParameterDeclaration(node) || isBindingElement(node) ? node.initializer?.getText() : undefined;
}
