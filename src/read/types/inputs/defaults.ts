import {
  isArrayLiteralExpression,
  isObjectLiteralExpression,
  isPropertyAssignment,
  type Node,
  type ObjectLiteralExpression,
  SyntaxKind,
} from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { isEnumValueName } from '../../../../core/model/names.js';
import type { Constant } from '../../../../core/model/values.js';
import { taggedName } from '../../checker/docs.js';
import { bare, literalOf } from '../../checker/literals.js';
import { nameOf } from '../../checker/syntax.js';
import type { Declarations } from '../../classes/declarations.js';
import { originsOf } from '../../classes/origins.js';
import type { ConverterTable } from '../converter-table.js';

/** With `converters`, a value that clients would send in another shape is no constant. */
type Known = Pick<Declarations, 'checker' | 'symbols' | 'classifier' | 'classes'> & {
  readonly converters?: ConverterTable;
};

/** The value of a default that GraphQL can show for `type`, or undefined for one that the code must compute. */
export async function constantOf(known: Known, expression: Node, type: Type): Promise<Constant | undefined> {
  const node = bare(expression);
  const { shape, parts } = known.classifier.of(type);
  if (node.kind === SyntaxKind.NullKeyword) return null;
  if (known.converters?.making(parts)) return undefined;
  if (shape.kind === 'literals' && !shape.values.every(isEnumValueName)) {
    // The enum of an `as const` object, whose members are no constants to `literalOf`.
    const member = known.checker.getTypeAtLocation(node);
    if (member.isStringLiteralType()) return member.value;
  }
  if (shape.kind === 'scalar' || shape.kind === 'enum' || shape.kind === 'literals') return literalOf(known, node);
  if (shape.kind === 'list' && isArrayLiteralExpression(node)) {
    const items: Constant[] = [];
    for (const element of node.elements) {
      const item = await constantOf(known, element, shape.item);
      if (item === undefined) return undefined;
      items.push(item);
    }
    return items;
  }
  return (shape.kind === 'object' || shape.kind === 'class') && isObjectLiteralExpression(node)
    ? objectOf(known, node, shape.type)
    : undefined;
}

async function objectOf(known: Known, node: ObjectLiteralExpression, type: Type): Promise<Constant | undefined> {
  const info = await known.classes.ofType(type);
  const classes = info ? [info] : await originsOf(known, { type });
  if (info && !info.marks.ownOnClass('entity')) return undefined;
  const entries: [string, Constant][] = [];
  for (const property of node.properties) {
    const key = nameOf(property);
    const member = key === undefined ? undefined : known.checker.getTypeOfPropertyOfType(type, key);
    if (key === undefined || !member || !isPropertyAssignment(property)) return undefined;
    // A member that is renamed or hidden is not in the input under this key.
    const marks = classes.flatMap((each) => each.marks.around(key, false));
    if (marks.some(({ mark }) => ['name', 'ignore', 'inputIgnore'].includes(mark.kind))) return undefined;
    if (taggedName(type.getProperty(key)?.declarations[0]?.resolve())) return undefined;
    const value = await constantOf(known, property.initializer, member);
    if (value === undefined) return undefined;
    entries.push([key, value]);
  }
  return Object.fromEntries(entries);
}
