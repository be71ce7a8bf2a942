import { type Node, SyntaxKind } from 'typescript/ast';
import { lineageOf } from '../../core/classes.js';
import { isOnClass, type Mark } from '../../core/marks.js';
import { type Location, ROOT_TYPE_NAMES } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import { nearest } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import type { Reader } from './reader.js';
import { calleeOf, constructorParametersOf, decoratorsOn, hasModifier, isPublic, nameOf, partsOf } from './syntax.js';

/** Where a mark stands in the source. */
export interface Spot {
  readonly kind: 'class' | 'method' | 'property' | 'constructor parameter' | 'parameter';
  readonly label: string;
  readonly at: Location;
  /** The class, member or constructor parameter. For a method's parameter, the method. */
  readonly node?: Node;
}

export function spotOf(reader: Reader, info: ClassInfo, mark: Mark): Spot {
  if (isOnClass(mark)) return { kind: 'class', label: info.name, at: info.at, node: info.node };
  const name = info.marks.memberOf(mark);
  const candidates = mark.member === undefined ? constructorParametersOf(info.node) : [...info.node.members];
  const node = candidates.find(
    (each) => nameOf(each) === name && hasModifier(each, SyntaxKind.StaticKeyword) === mark.static,
  );
  const spot = { label: `${info.name}.${name}`, at: node ? reader.locate(node) : info.at, node };
  if (mark.member === undefined) return { ...spot, kind: 'constructor parameter' };
  if (mark.parameter !== undefined) return { ...spot, kind: 'parameter', label: `a parameter of ${spot.label}` };
  return { ...spot, kind: node?.kind === SyntaxKind.MethodDeclaration ? 'method' : 'property' };
}

/** Reports each decorator that stands where it would do nothing. */
export function checkPlacement(reader: Reader): void {
  for (const info of reader.classes.all) {
    for (const { mark } of info.marks.own) {
      const spot = spotOf(reader, info, mark);
      const remedy = faultOf(reader, info, mark, spot);
      if (remedy) reader.report(spot.at, problems['misplaced-decorator'](spelling(mark), spot.label, remedy));
      // What is in use has found its argument, which may be one that `PageArgs` spreads into.
      if (typeof mark.parameter === 'string' && !reader.shown.has(mark))
        checkParameterName(reader, info, mark.parameter, mark, spot);
      if ('options' in mark && mark.options === undefined) checkOptions(reader, spot);
    }
  }
}

function faultOf(reader: Reader, info: ClassInfo, mark: Mark, { kind, node }: Spot): string | undefined {
  const onMember = kind !== 'class' && kind !== 'parameter';
  const isStaticMethod = kind === 'method' && mark.static && (!node || isPublic(node));
  switch (mark.kind) {
    case 'entity':
    case 'context':
    case 'scalar':
      if (kind !== 'class') return 'Put it on a class.';
      return mark.kind === 'scalar' && info.marks.ownOnClass('entity')
        ? 'A class is an entity or a scalar: remove one.'
        : undefined;
    case 'restrict':
      if (kind !== 'class') return 'Put it on the class of the rows. To guard one field, use a wrapper.';
      return isNeverJudged(reader, info)
        ? 'Put it on the entity that the fields return. It judges output objects only.'
        : undefined;
    case 'root':
      if (kind !== 'method' || (node && !isPublic(node))) return 'Put it on a public method.';
      if (mark.static || !(info.abstract || info.marks.ownOnClass('entity'))) return undefined;
      return `Make the method static, since ${info.name} is ${info.abstract ? 'abstract' : 'an entity'}.`;
    case 'field':
      if (mark.static || mark.batch) return isStaticMethod ? undefined : 'Put it on a public static method.';
      if (!onMember || (node && !isPublic(node))) return 'Put it on a public member.';
      return lendsToNoType(reader, info)
        ? `Add @Entity to ${info.name}. Or, to add a field to another type, use a static method that takes the parent.`
        : undefined;
    case 'loader':
    case 'converter':
      return isStaticMethod ? undefined : 'Put it on a public static method.';
    case 'ignore':
    case 'inputIgnore':
      return onMember ? undefined : 'Put it on a member.';
    case 'id':
      return kind === 'class' ? 'Put it on a member or a parameter.' : undefined;
    case 'wrapper':
      return kind === 'parameter' ? 'Put it on the method.' : undefined;
    case 'name':
    case 'directive':
    case 'validate':
      return undefined;
  }
}

/** Whether a concrete class of the tree is no entity, has none above it, and is behind no type as a parent or origin. */
function lendsToNoType(reader: Reader, info: ClassInfo): boolean {
  if (!info.home || info.abstract || nearest(info.marks.onClass, 'entity')) return false;
  const origins = new Set(reader.types.list().flatMap((type) => ('origins' in type ? type.origins : [])));
  return !reader.classes.all.some(
    ({ id, marks, runtime }) =>
      (origins.has(id) || marks.ownOnClass('entity')) && lineageOf(runtime).includes(info.runtime),
  );
}

/** A scalar, an input or a mere holder of root fields is never a row, so its restriction would mislead. */
function isNeverJudged(reader: Reader, info: ClassInfo): boolean {
  if (reader.converters.models.some(({ from }) => from.includes(info.id))) return false;
  if (nearest(info.marks.onClass, 'scalar')) return true;
  const family = reader.classes.all.filter(
    (other) => other === info || other.parents.includes(info) || info.parents.includes(other),
  );
  const roles = family.flatMap((each) => each.marks.ownOnClass('entity')?.as ?? []);
  if (roles.length > 0) return roles.every((role) => role === 'input');
  return info.marks.own.some(({ mark }) => mark.kind === 'root');
}

function checkParameterName(reader: Reader, info: ClassInfo, name: string, mark: Mark, spot: Spot): void {
  const parameters =
    mark.member === undefined ? constructorParametersOf(info.node) : spot.node && partsOf(spot.node).parameters;
  const known = [...(parameters ?? [])].flatMap((parameter) => nameOf(parameter) ?? []);
  if (known.includes(name)) return;
  const method = mark.member === undefined ? `the constructor of ${info.name}` : `${info.name}.${mark.member}`;
  reader.report(spot.at, problems['unknown-parameter'](name, method, known));
}

/** Type errors do not stop a build, but `@HasRole` without its role would compare against undefined. */
function checkOptions(reader: Reader, { node, label, at }: Spot): void {
  for (const decorator of node ? decoratorsOn(node) : []) {
    const callee = calleeOf(decorator);
    const hasOptions = callee !== decorator.expression && !/\(\s*\)$/.test(decorator.getText());
    if (hasOptions || reader.brands.of(reader.checker.getTypeAtLocation(callee)) !== 'NeedsOptions') continue;
    reader.report(at, problems['missing-options'](`@${callee.getText()}`, label));
  }
}

function spelling(mark: Mark): string {
  switch (mark.kind) {
    case 'root':
      return `@${ROOT_TYPE_NAMES[mark.operation]}`;
    case 'ignore':
      return '@GraphQLIgnore';
    case 'name':
      return '@GraphQLName';
    case 'wrapper':
    case 'directive':
      return `A ${mark.kind}`;
    default:
      return `@${mark.kind.charAt(0).toUpperCase()}${mark.kind.slice(1)}`;
  }
}
