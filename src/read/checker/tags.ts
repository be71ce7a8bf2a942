import type { Type } from 'typescript/sync';
import type { Literal } from '../../../core/model/values.js';
import type { Questions } from './questions.js';

/** A property that tells the members of a union apart, with its values in each member that has it. */
export interface Tag {
  readonly member: string;
  readonly values: ReadonlyMap<Type, readonly Literal[]>;
}

/** The first property that all of `needing` have, and whose literal values no two of `parts` share. */
export function tagOf(
  { symbols, classifier }: Pick<Questions, 'symbols' | 'classifier'>,
  parts: readonly Type[],
  needing: readonly Type[],
): Tag | undefined {
  for (const { name } of needing[0]?.getProperties() ?? []) {
    const values = new Map<Type, Literal[]>();
    const fits = parts.every((part) => {
      const type = symbols.ofMember(part, name);
      if (!type) return !needing.includes(part);
      const { parts: options, nullable } = classifier.peel(type);
      const literals = options.flatMap((each) =>
        each.isLiteralType() && typeof each.value !== 'bigint' ? [each.value] : [],
      );
      values.set(part, literals);
      return !nullable && literals.length > 0 && literals.length === options.length;
    });
    const all = [...values.values()].flat();
    if (fits && name !== '__typename' && new Set(all).size === all.length) return { member: name, values };
  }
  return undefined;
}
