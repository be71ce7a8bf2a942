import type { Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { mayBeAbsent } from '../../checker/containers.js';
import type { Questions } from '../../checker/questions.js';
import type { ClassInfo } from '../../classes/class-info.js';
import { membersOf } from '../../classes/members.js';
import type { Mapping } from '../mapping.js';
import type { Owner } from '../site.js';

export function isDeclaredOptional(
  { checker, classifier }: Pick<Questions, 'checker' | 'classifier'>,
  node: Node | undefined,
): boolean {
  return node !== undefined && mayBeAbsent(classifier, checker.getTypeAtLocation(node));
}

/** The fields of `origins` that a type made from them need not be sent. */
export function excusedIn(
  mapping: Mapping,
  type: Type,
  origins: readonly ClassInfo[],
  self: Owner,
): string[] | undefined {
  const own = new Map(
    type
      .getProperties()
      .map((property) => [property.name, mayBeAbsent(mapping.classifier, mapping.symbols.of(property))]),
  );
  const isPatch = [...own.values()].every(Boolean);
  const names = origins
    .flatMap((origin) => membersOf(mapping, { type: origin.type, info: origin }, [origin], self.at))
    .filter(
      (member) =>
        !own.has(member.key) || (own.get(member.key) && (isPatch || !mayBeAbsent(mapping.classifier, member.type))),
    )
    .map(({ key, renamed }) => renamed ?? key);
  return names.length > 0 ? [...new Set(names)] : undefined;
}
