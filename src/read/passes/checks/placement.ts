import { isArrayLiteralExpression, isCallExpression, SyntaxKind } from 'typescript/ast';
import type { Diagnostics } from '../../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../../core/diagnostics/problems.js';
import { lineageOf } from '../../../../core/language/classes.js';
import type { Mark } from '../../../../core/marks/marks.js';
import { isWrapper } from '../../../../core/marks/marks.js';
import {
  calleeOf,
  constructorParametersOf,
  decoratorsOn,
  descendants,
  isPublic,
  nameOf,
  partsOf,
} from '../../checker/syntax.js';
import { pascalCase } from '../../classes/casing.js';
import type { ClassInfo } from '../../classes/class-info.js';
import { nearest, ofKind, onMember } from '../../classes/class-marks.js';
import type { Declarations } from '../../classes/declarations.js';
import { spelling } from '../../classes/spellings.js';
import type { Spot } from '../../classes/spots.js';
import { spotOf } from '../../classes/spots.js';
import type { Mapping } from '../../types/mapping.js';
import { hasTable } from '../../types/table-classes.js';
import { canBeService, isBehindType, isService } from '../services.js';

/** Reports each decorator that stands where it would do nothing. */
export function checkPlacement(mapping: Mapping): void {
  for (const info of mapping.classes.all) {
    for (const { mark } of info.marks.own) {
      const spot = spotOf(mapping.places, info, mark);
      const remedy = faultOf(mapping, info, mark, spot);
      if (remedy)
        mapping.diagnostics.report(spot.at, problems['misplaced-decorator'](spelling(mark), spot.label, remedy));
      // What is in use has found its argument, which may be one that `PageArgs` spreads into.
      if (typeof mark.parameter === 'string' && !mapping.uses.shown.has(mark))
        checkParameterName(mapping.diagnostics, info, mark.parameter, mark, spot);
      if ('options' in mark && mark.options === undefined) checkOptions(mapping, spot, info);
    }
  }
}

function faultOf(
  mapping: Pick<Mapping, 'classes' | 'types' | 'converters' | 'uses'>,
  info: ClassInfo,
  mark: Mark,
  { kind, node }: Spot,
): string | undefined {
  const onMember = kind !== 'class' && kind !== 'parameter';
  const isMethod = kind === 'method' && (!node || isPublic(node));
  const isStaticMethod = isMethod && mark.static;
  switch (mark.kind) {
    case 'entity':
    case 'context':
    case 'scalar':
      if (kind !== 'class') return 'Put it on a class.';
      return mark.kind === 'scalar' && info.marks.ownOnClass('entity')
        ? 'A class is an entity or a scalar: remove one.'
        : undefined;
    case 'restrict':
      if (kind !== 'class') return faultOfColumnRule(mapping, info, mark, kind);
      return isNeverJudged(mapping, info)
        ? `Put it on the entity that the fields return${info.row ? `, or give ${info.name} @Entity({ fields })` : ''}. It judges output objects only.`
        : undefined;
    case 'root':
      if (kind !== 'method' || (node && !isPublic(node))) return 'Put it on a public method.';
      if (mark.static || !(info.abstract || info.marks.ownOnClass('entity'))) return undefined;
      return `Make the method static, since ${info.name} is ${info.abstract ? 'abstract' : 'an entity'}.`;
    case 'field':
      if (mark.write && (mark.static || kind === 'method'))
        return 'With write, put it on a property that inputs can name.';
      if (!node && mark.member !== undefined && !mark.static && !info.type.getProperty(mark.member))
        return `${info.name} has no such member. Correct its name in fields.`;
      if (isStaticMethod || (isMethod && isService(mapping, info))) return undefined;
      if (mark.override) return `With override, it needs an extension. ${ON_METHOD}`;
      if (mark.static || mark.batch) return ON_METHOD;
      if (!onMember || (node && !isPublic(node))) return 'Put it on a public member.';
      return info.home && !info.abstract && !nearest(info.marks.onClass, 'entity') && !isBehindType(mapping, info)
        ? `Add @Entity to ${info.name}. Or, to add a field to another type, use a static method that takes the parent.`
        : undefined;
    case 'loader':
    case 'converter':
      return isStaticMethod || (isMethod && canBeService(info) && !isBehindType(mapping, info)) ? undefined : ON_METHOD;
    case 'ignore':
    case 'inputIgnore':
      return onMember ? undefined : 'Put it on a member.';
    case 'id':
      return kind === 'class' ? 'Put it on a member or a parameter.' : undefined;
    case 'wrapper':
      return kind === 'parameter' && !mapping.uses.shown.has(mark)
        ? 'That is no argument of a field. Put it on one, or on a method that is a field.'
        : undefined;
    case 'table':
      if (kind !== 'class') return 'Put it on a class.';
      return info.marks.ownOnClass('entity')?.as === 'input'
        ? 'A table is output too: use SchemaOption.BOTH.'
        : undefined;
    case 'crud':
      if (kind !== 'class') return 'Put it on a class.';
      return info.home
        ? undefined
        : 'No authorizer guards it outside the model. Write @Crud({ of }) on a class inside.';
    case 'hook':
    case 'column':
    case 'relation': {
      const isStored = mapping.classes.all.some(
        (each) => hasTable(each) && lineageOf(each.runtime).includes(info.runtime),
      );
      if (mark.kind === 'hook') {
        if (kind !== 'method') return 'Put it on a method.';
      } else if (!onMember || kind === 'method' || mark.static || node?.kind === SyntaxKind.GetAccessor)
        return 'Put it on a property.';
      return isStored || info.abstract || !info.home ? undefined : `Add @Table to ${info.name}.`;
    }
    case 'key':
    case 'relayNode':
      if (kind !== 'class') return 'Put it on a class.';
      return info.abstract || (info.marks.ownOnClass('entity')?.as ?? 'input') !== 'input'
        ? undefined
        : `Make ${info.name} an output, with @Entity or @Table.`;
    case 'row':
    case 'name':
    case 'directive':
    case 'validate':
      return undefined;
  }
}

function faultOfColumnRule(
  mapping: Pick<Mapping, 'classes' | 'types' | 'converters' | 'uses'>,
  info: ClassInfo,
  mark: Mark<'restrict'>,
  kind: Spot['kind'],
): string | undefined {
  const own = onMember(info.marks.around(mark.member ?? '', false));
  if (
    mark.member === undefined ||
    mark.parameter !== undefined ||
    mark.static ||
    nearest(own, 'root') ||
    isService(mapping, info) ||
    isNeverJudged(mapping, info)
  )
    return 'Put it on the class of the rows, or on a property or an instance method of that class. To guard any other field, use a wrapper.';
  const isStored = mapping.classes.all.some((each) => hasTable(each) && lineageOf(each.runtime).includes(info.runtime));
  if (mark.on?.every((each) => each === 'delete'))
    return "A delete names no member. Put the rule on the class, or use 'create' or 'update'.";
  const isColumn = isStored && kind !== 'method' && nearest(own, 'column')?.settings !== false;
  const asksOnWrite =
    mark.on !== undefined ||
    (ofKind(own, 'field').some((each) => each.mark.write) && !own.some((each) => isWrapper(each.mark)));
  if (isColumn) {
    const getter = mark.on || mapping.uses.wrapping.has(mark) ? undefined : openGetterOf(info, mark.member);
    return getter && `The field comes from ${getter}, which sees the stored value. Put the rule there too.`;
  }
  if (asksOnWrite)
    return 'Only the writes of a table ask a rule on a member. Put it on a column, or use a wrapper with @Field({ write: true }).';
  return info.home && !mapping.uses.wrapping.has(mark)
    ? 'That is no field and no column, so the rule would never be asked. Put it on each field that shows the value.'
    : undefined;
}

/** The getter without a rule that is named after a property, as `getPay` is after `pay`, or `pay` after `_pay`. */
function openGetterOf({ runtime, marks }: ClassInfo, property: string): string | undefined {
  const bare = property.replace(/^_+/, '');
  return [bare, `get${pascalCase(bare)}`, `is${pascalCase(bare)}`].find(
    (name) => name in runtime.prototype && !nearest(onMember(marks.around(name, false)), 'restrict'),
  );
}

const ON_METHOD =
  'Put it on a public static method, or on an instance method of a concrete class that is behind no type.';

/** A scalar, an input or a mere holder of root fields is never a row, so its restriction would mislead. */
function isNeverJudged({ classes, converters }: Pick<Mapping, 'classes' | 'converters'>, info: ClassInfo): boolean {
  if (converters.models.some(({ from }) => from.includes(info.id))) return false;
  if (nearest(info.marks.onClass, 'scalar')) return true;
  const family = classes.all.filter(
    (other) => other === info || other.parents.includes(info) || info.parents.includes(other),
  );
  const roles = family.flatMap((each) => each.marks.ownOnClass('entity')?.as ?? []);
  if (roles.length > 0) return roles.every((role) => role === 'input');
  return info.row !== undefined || info.marks.own.some(({ mark }) => mark.kind === 'root');
}

function checkParameterName(diagnostics: Diagnostics, info: ClassInfo, name: string, mark: Mark, spot: Spot): void {
  const parameters =
    mark.member === undefined ? constructorParametersOf(info.node) : spot.node && partsOf(spot.node).parameters;
  const known = [...(parameters ?? [])].flatMap((parameter) => nameOf(parameter) ?? []);
  if (known.includes(name)) return;
  const method = mark.member === undefined ? `the constructor of ${info.name}` : `${info.name}.${mark.member}`;
  diagnostics.report(spot.at, problems['unknown-parameter'](name, method, known));
}

/** Type errors do not stop a build, but `@HasRole` without its role would compare against undefined. */
function checkOptions(
  { checker, brands, diagnostics }: Pick<Declarations, 'checker' | 'brands' | 'diagnostics'>,
  { node, label, at }: Spot,
  owner: ClassInfo,
): void {
  // A member of a `Row` has its decorators in a list of `@Entity({ fields })`.
  const listed = decoratorsOn(owner.node)
    .flatMap((each) => descendants(each, isArrayLiteralExpression))
    .flatMap(({ elements }) => [...elements]);
  const bare = listed.map((each) => (isCallExpression(each) && each.arguments.length === 0 ? each.expression : each));
  for (const each of bare.filter((element) => brands.of(checker.getTypeAtLocation(element)) === 'NeedsOptions'))
    diagnostics.report(owner.at, problems['missing-options'](`@${each.getText()}`, `a member of ${owner.name}`));
  for (const decorator of node ? decoratorsOn(node) : []) {
    const callee = calleeOf(decorator);
    const hasOptions = callee !== decorator.expression && !/\(\s*\)$/.test(decorator.getText());
    if (hasOptions || brands.of(checker.getTypeAtLocation(callee)) !== 'NeedsOptions') continue;
    diagnostics.report(at, problems['missing-options'](`@${callee.getText()}`, label));
  }
}
