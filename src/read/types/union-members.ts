import { isUnionTypeNode } from 'typescript/ast';
import type { Symbol as TsSymbol, Type } from 'typescript/sync';
import { compare } from '../../../core/language/compare.js';
import { UNBOUND } from '../checker/heritage.js';
import type { Classified } from '../checker/shapes.js';
import { partsOf } from '../checker/syntax.js';
import type { Tag } from '../checker/tags.js';
import { pascalCase } from '../classes/casing.js';
import type { Declarations } from '../classes/declarations.js';
import { originsOf } from '../classes/origins.js';
import type { Mapping } from './mapping.js';
import type { Owner, Site } from './site.js';
import { refuse } from './site.js';
import type { TypeName } from './type-names.js';
import { ownName } from './type-names.js';

export interface UnionMember {
  readonly type: Type;
  readonly name: string;
  /** What names an unnamed member within its union. */
  readonly suffix?: string;
}

export function siteOfMember(self: Owner, { declaration }: TypeName, site: Site, { name, suffix }: UnionMember): Site {
  return {
    label: `The union ${self.name}`,
    at: self.at,
    hint: suffix ? name : self.name,
    run: self.run,
    node: declaration ? partsOf(declaration).type : site.node,
  };
}

/** The members as the alias lists them, else by name. Undefined once one without a name is reported. */
export async function unionMembersOf(
  known: Declarations,
  { parts }: Classified,
  { name: union, declaration }: TypeName,
  site: Site,
  tag: Tag | undefined,
): Promise<UnionMember[] | undefined> {
  const written = declaration ? partsOf(declaration).type : site.node;
  const members: UnionMember[] = [];
  for (const type of parts) {
    const named = await ownName(known, known.classifier.of(type), { written, bindings: UNBOUND, depth: 0 });
    const [value] = tag?.values.get(type) ?? [];
    if (!named && tag && value !== undefined) {
      const suffix = pascalCase(
        typeof value === 'string'
          ? value
          : `${value === false ? 'not ' : ''}${tag.member} ${typeof value === 'number' ? value : ''}`,
      );
      members.push({ type, name: union + suffix, suffix });
      continue;
    }
    if (!named) {
      const what = `a union with the unnamed member ${known.checker.typeToString(type)}`;
      refuse(
        known.diagnostics,
        site,
        what,
        'Declare each member as a class, an interface or a named type, or give all of them a tag.',
      );
      return undefined;
    }
    members.push({ type, name: named.name });
  }
  const order =
    declaration && written && isUnionTypeNode(written) ? known.checker.getTypeAtLocation([...written.types]) : [];
  return members.sort((a, b) => order.indexOf(a.type) - order.indexOf(b.type) || compare(a.name, b.name));
}

/** The one key of each member, for `{ id: ID } | { email: string }`. Named members are inputs of their own instead. */
export async function soleKeysOf(
  mapping: Mapping,
  { parts }: Classified,
  { declaration }: TypeName,
  site: Site,
): Promise<TsSymbol[] | undefined> {
  const written = declaration ? partsOf(declaration).type : site.node;
  const keys: TsSymbol[] = [];
  let isAnyUnnamed = false;
  for (const part of parts) {
    // `email?: never` only forbids the other member's key.
    const [key, ...others] = part
      .getProperties()
      .filter((property) => mapping.classifier.of(mapping.symbols.of(property)).parts.length > 0);
    if (!key || others.length > 0 || keys.some(({ name }) => name === key.name)) return undefined;
    // A class's marks would be lost with its type.
    if ((await mapping.classes.ofType(part)) || (await originsOf(mapping, { type: part })).length > 0) return undefined;
    isAnyUnnamed ||= !(await ownName(mapping, mapping.classifier.of(part), { written, bindings: UNBOUND, depth: 0 }));
    keys.push(key);
  }
  return isAnyUnnamed ? keys.sort((a, b) => compare(a.name, b.name)) : undefined;
}
