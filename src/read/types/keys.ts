import type { Node } from 'typescript/ast';
import { problems } from '../../../core/diagnostics/problems.js';
import { hasProcess } from '../../../core/marks/marks.js';
import { keyedTypesOf } from '../checker/derivation.js';
import type { Classified } from '../checker/shapes.js';
import { onMember } from '../classes/class-marks.js';
import { membersOf } from '../classes/members.js';
import { outputOriginsOf } from '../classes/origins.js';
import type { Mapping } from './mapping.js';
import type { Owner } from './site.js';

/** The values of `keyof Entity` without its hidden members, since a method is likely to read or sort by the one it is given. */
export async function withoutHiddenKeys(
  mapping: Mapping,
  classified: Classified,
  literals: readonly string[],
  written: Node | undefined,
  self: Owner,
): Promise<string[]> {
  const hidden = new Set<string>();
  for (const type of keyedTypesOf(mapping, classified, written)) {
    const info = await mapping.classes.ofType(type);
    const subject = { type, info, written };
    const classes = [await outputOriginsOf(mapping, subject), info ?? []].flat();
    if (classes.length === 0) continue;
    for (const member of membersOf(mapping, subject, classes, self.at)) {
      if (!literals.includes(member.key)) continue;
      if (member.hidden) hidden.add(member.key);
      else if (onMember(member.marks).some(({ mark }) => hasProcess(mark)))
        mapping.warnings.push({ at: self.at, ...problems['unguarded-key'](self.name, member.key) });
      else mapping.namedKeys.push({ owner: self, classes, key: member.key });
    }
  }
  return literals.filter((key) => !hidden.has(key));
}
