import type { Node } from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import type { Location } from '../../../core/diagnostics/location.js';
import type { Mark } from '../../../core/marks/marks.js';
import { isOnClass } from '../../../core/marks/marks.js';
import type { Places } from '../checker/places.js';
import { constructorParametersOf, hasModifier, nameOf } from '../checker/syntax.js';
import type { ClassInfo } from './class-info.js';

/** Where a mark stands in the source. */
export interface Spot {
  readonly kind: 'class' | 'method' | 'property' | 'constructor parameter' | 'parameter';
  readonly label: string;
  readonly at: Location;
  /** The class, member or constructor parameter. For a method's parameter, the method. */
  readonly node?: Node;
}

export function spotOf(places: Places, info: ClassInfo, mark: Mark): Spot {
  if (isOnClass(mark)) return { kind: 'class', label: info.name, at: info.at, node: info.node };
  const name = info.marks.memberOf(mark);
  const candidates = mark.member === undefined ? constructorParametersOf(info.node) : [...info.node.members];
  const node = candidates.find(
    (each) => nameOf(each) === name && hasModifier(each, SyntaxKind.StaticKeyword) === mark.static,
  );
  const spot = { label: `${info.name}.${name}`, at: node ? places.locate(node) : info.at, node };
  if (mark.member === undefined) return { ...spot, kind: 'constructor parameter' };
  if (mark.parameter !== undefined) return { ...spot, kind: 'parameter', label: `a parameter of ${spot.label}` };
  return { ...spot, kind: node?.kind === SyntaxKind.MethodDeclaration ? 'method' : 'property' };
}
