import { isDecorator, isIdentifier, isParameterDeclaration, type Node } from 'typescript/ast';
import { problems } from '../../../../core/diagnostics/problems.js';
import { itemAt } from '../../../../core/language/invariants.js';
import { isReadOnly } from '../../../../core/model/table-model.js';
import { mayBeAbsent } from '../../checker/containers.js';
import { classAround, descendants, partsOf } from '../../checker/syntax.js';
import type { ClassInfo } from '../../classes/class-info.js';
import type { Draft } from '../draft.js';

/** Warns of a class that this package constructs without an argument that it needs. */
export function checkConstructors(draft: Draft): void {
  const { tables, types, classes, symbols, checker, classifier, warnings } = draft;
  const warn = ({ name, at }: ClassInfo, parameter: string, remedy: string): number =>
    warnings.push({ at, isNewer: true, ...problems['unsupplied-parameter'](name, parameter, remedy) });
  const neededBy = (info: ClassInfo): { name: string; node: Node; isRest: boolean }[] =>
    (symbols.of(info.symbol).getConstructSignatures()[0]?.getParameters() ?? []).flatMap((symbol) => {
      const [node, type] = [symbol.valueDeclaration?.resolve(), symbols.of(symbol)];
      if (!node || !isParameterDeclaration(node) || node.initializer) return [];
      const isRest = node.dotDotDotToken !== undefined;
      const first = isRest ? (type.isTupleType() ? checker.getTypeOfPropertyOfType(type, '0') : undefined) : type;
      return first && !mayBeAbsent(classifier, first) ? { name: symbol.name, node, isRest } : [];
    });

  for (const { info } of tables.filter((table) => !isReadOnly(table))) {
    const used = info && neededBy(info).find(({ name, node }) => !isOnlyStored(name, node));
    if (info && used)
      warn(info, used.name, 'A new row is made without arguments. Work the value out in a @Before hook.');
  }
  for (const type of types.list()) {
    const info = type.kind === 'input' ? itemAt(classes.all, type.class) : undefined;
    const rest = info && neededBy(info).find(({ isRest }) => isRest);
    if (info && rest) warn(info, `...${rest.name}`, 'Name each parameter, since clients send them by name.');
  }
}

/** `constructor(public title: string) {}` does no harm, since the row is given its title afterwards. */
function isOnlyStored(name: string, parameter: Node): boolean {
  const declaration = parameter.parent;
  const isProperty = partsOf(parameter).modifiers?.some((modifier) => !isDecorator(modifier)) === true;
  const initializers = [...(classAround(parameter)?.members ?? [])].flatMap(
    (member) => partsOf(member).initializer ?? [],
  );
  const uses = [declaration, ...initializers]
    .flatMap((node) => descendants(node, isIdentifier))
    .filter(({ text }) => text === name);
  return isProperty && uses.length === 1;
}
