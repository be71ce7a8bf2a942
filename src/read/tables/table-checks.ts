import { SyntaxKind } from 'typescript/ast';
import type { Symbol as TsSymbol } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import { hasProcess } from '../../../core/marks/marks.js';
import { restricts } from '../../../restrict/restrict.js';
import { typeArgumentsOf } from '../checker/heritage.js';
import { hasModifier } from '../checker/syntax.js';
import { type ClassInfo, typeNameOf } from '../classes/class-info.js';
import type { Mapping } from '../types/mapping.js';

/** Reports a class that can have no rows, or whose guards would hold for a field's result and not in the table's statements. */
export function checkTableClass(mapping: Mapping, info: ClassInfo, origins: readonly ClassInfo[]): void {
  const refuse = (fault: string, remedy: string): void =>
    mapping.diagnostics.report(info.at, problems['invalid-table'](info.name, fault, remedy));
  if (info.abstract || typeArgumentsOf(mapping.checker, info.type).length > 0)
    refuse('is abstract or generic, so it has no rows', 'Put @Table on each concrete subclass.');
  if (mapping.converters.from(mapping.classifier.of(info.type)))
    refuse(
      'has a @Converter, which its filters and generated fields would go around',
      'Remove that. Hide or wrap members of the table, and add getters to it.',
    );
  const isOnlyConstructed = ({ name, valueDeclaration }: TsSymbol): boolean => {
    const node = valueDeclaration?.resolve();
    return (
      node?.kind === SyntaxKind.PropertyDeclaration &&
      (/^(?:__)?#/.test(name) || hasModifier(node, SyntaxKind.AccessorKeyword))
    );
  };
  if (info.type.getProperties().some(isOnlyConstructed))
    refuse(
      'has a #private or an accessor property, which a row lacks since its constructor does not run',
      'Make it a plain property.',
    );

  const lender = origins.find((origin) => lendsGuards(origin, info));
  if (lender)
    refuse(
      `has restrictions or class wrappers from ${lender.name} without extending it, and its statements would go around those`,
      `Extend ${lender.name}. Or move them to a parent of both, or to each class, and implement what has none.`,
    );

  const typename = mapping.symbols.ofMember(info.type, '__typename')?.getNonNullableType();
  if (typename && !(typename.isStringLiteralType() && [info.name, typeNameOf(info)].includes(typename.value)))
    refuse(
      'has a __typename that may name another type, whose guards its statements would go around',
      "Remove it. To guard some kinds of row, test the column that tells them apart in the table's own rule.",
    );
}

/** Whether a class that `heir` implements, or is made from, has a guard that `heir` does not inherit. */
function lendsGuards(origin: ClassInfo, heir: ClassInfo): boolean {
  return origin.marks.onClass.some(
    ({ mark }) => (hasProcess(mark) || restricts(mark)) && !heir.marks.onClass.some((own) => own.mark === mark),
  );
}
