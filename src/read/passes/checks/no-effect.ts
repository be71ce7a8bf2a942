import { problems } from '../../../../core/diagnostics/problems.js';
import type { Mark } from '../../../../core/marks/marks.js';
import { marksOf } from '../../../../core/marks/marks.js';
import { isPublic, nameOf } from '../../checker/syntax.js';
import { pascalCase } from '../../classes/casing.js';
import type { ClassInfo } from '../../classes/class-info.js';
import { nearest, onMember } from '../../classes/class-marks.js';
import { spelling } from '../../classes/spellings.js';
import type { Spot } from '../../classes/spots.js';
import { spotOf } from '../../classes/spots.js';
import type { Mapping } from '../../types/mapping.js';
import { isService } from '../services.js';

type Known = Pick<Mapping, 'places' | 'classes' | 'types' | 'warnings'>;

/** Warns of decorators and overrides that stand where they may, and still change nothing. */
export function checkEffects(known: Known): void {
  const written = new Set<Mark | undefined>();
  for (const type of known.types.list().filter((each) => each.kind === 'input')) {
    for (const field of type.fields.filter(({ writeGuards }) => writeGuards)) {
      for (const [id, index] of field.writeGuards ?? []) {
        const info = known.classes.all[id];
        // A link's wrappers are asked for an input field of another name.
        const member = (info && marksOf(info.runtime)[index]?.member) ?? field.member;
        for (const key of [field.member, member])
          for (const { mark } of info?.marks.around(key, false) ?? []) written.add(mark);
      }
    }
  }
  for (const info of known.classes.all.filter(({ home }) => home)) {
    for (const { mark } of info.marks.own) {
      const spot = spotOf(known.places, info, mark);
      const fault = faultOf(info, mark, spot, written.has(mark));
      if (fault)
        known.warnings.push({ at: spot.at, ...problems['no-effect'](`${spelling(mark)} on ${spot.label}`, ...fault) });
    }
    checkOverrides(known, info);
  }
}

function faultOf(
  info: ClassInfo,
  mark: Mark,
  { node, kind }: Spot,
  guardsWrites: boolean,
): [reason: string, remedy: string] | undefined {
  const beside = info.marks.own
    .map((found) => found.mark)
    .filter(
      (other) => other.member === mark.member && other.static === mark.static && other.parameter === mark.parameter,
    );
  const isSingle = mark.kind === 'name' || mark.kind === 'entity' || mark.kind === 'scalar';
  const last = beside.findLast((other) => other.kind === mark.kind);
  if (isSingle && last !== mark) return ['the one below it decides', 'Keep one.'];

  const member = info.marks.memberOf(mark);
  if (member === undefined || kind === 'parameter') return undefined;
  const isIgnored = nearest(onMember(info.marks.around(member, mark.static)), 'ignore') !== undefined;
  const isIgnoredHere = beside.some((other) => other.kind === 'ignore');
  const isPrivate = node !== undefined && !isPublic(node);
  if (mark.kind === 'field' && isIgnored && !isIgnoredHere)
    return ['a parent hides the member for good', 'Show it under another name, through a getter.'];
  if (mark.kind === 'field' && mark.write && !guardsWrites)
    return ['no input names the member, or it has no wrapper', 'Leave out write.'];
  if ((mark.kind === 'name' || mark.kind === 'id') && isPrivate)
    return ['the member is not public', 'Put it on the getter that shows the value.'];
  const shownAs = member.replace(/^[_#]+/, '');
  const showing = [shownAs, `get${pascalCase(shownAs)}`].find((key) => {
    const other = [...info.node.members].find((each) => nameOf(each) === key);
    return other && isPublic(other) && onMember(info.marks.around(key, false)).length === 0;
  });
  if (mark.kind === 'ignore' && isPrivate && shownAs !== member && showing)
    return [`${showing} shows the value`, `Put it on ${showing}, or remove it.`];
  return undefined;
}

function isCalledOnItsClass(known: Known, info: ClassInfo, { kind, static: isStatic }: Mark): boolean {
  return kind === 'root' || (!isStatic && ['field', 'loader', 'converter'].includes(kind) && isService(known, info));
}

/** A root field, and a method of a service, is called on the class that declares it. */
function checkOverrides(known: Known, info: ClassInfo): void {
  const { places, warnings } = known;
  for (const parent of info.parents.filter(({ home }) => home)) {
    for (const { mark } of parent.marks.own.filter((found) => isCalledOnItsClass(known, parent, found.mark))) {
      const { node, at, label } = spotOf(places, info, mark);
      if (!node || info.marks.own.some((own) => own.mark.member === mark.member && own.mark.kind === mark.kind))
        continue;
      const remedy = `Change ${parent.name}.${mark.member}, or move ${spelling(mark)} to the override.`;
      warnings.push({
        at,
        ...problems['no-effect'](`The override ${label}`, `the field is called on ${parent.name}`, remedy),
      });
    }
  }
}
