import { type Node, SyntaxKind } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { Location } from '../../core/model.js';
import { type FoundMark, merged, nearest, onMember } from './class-marks.js';
import type { ClassInfo } from './class-table.js';
import { parentsOf } from './heritage.js';
import { pascalCase } from './naming.js';
import type { Reader } from './reader.js';
import { classAround, isPublic, nameOf, partsOf } from './syntax.js';
import type { Owner, Site } from './type-table.js';

/** An object type to read the members of. */
export interface Subject {
  readonly type: Type;
  readonly info?: ClassInfo;
  readonly declaration?: Node;
  /** The annotation that led here. */
  readonly written?: Node;
}

export interface Member {
  readonly key: string;
  readonly kind: 'property' | 'accessor' | 'method';
  readonly type: Type;
  readonly at: Location;
  /** The declarations that give it to be read, and to be written. A mapped type's member may have neither. */
  readonly read?: Node;
  readonly write?: Node;
  readonly readable: boolean;
  readonly writable: boolean;
  /** On the member and on its parameters. */
  readonly marks: readonly FoundMark[];
  /** Never a field, in or out. */
  readonly hidden: boolean;
}

/** Symbols, `#private` members, and what only GraphQL or our own types put there. */
const NOT_A_FIELD = /^(?:__@|#|__typename$|__graphql)/;

/** The instance members of a type, a parent's before its child's. `classes` are those whose marks hold for it. */
export function membersOf(
  reader: Reader,
  { type, info }: Subject,
  classes: readonly ClassInfo[],
  owner: Owner,
): Member[] {
  const order = info?.node.heritageClauses
    ? parentsOf(reader, type)
        .toReversed()
        .flatMap((parent) => keysOf(parent.type))
    : [];
  const rank = (key: string): number => (order.includes(key) ? order.indexOf(key) : order.length);
  const symbols = type
    .getProperties()
    .filter(({ name }) => !NOT_A_FIELD.test(name))
    .sort((a, b) => rank(a.name) - rank(b.name));
  const types = reader.symbols.ofAll(symbols);
  const explicit = explicitAmong(classes);

  return symbols.flatMap(({ name: key, declarations }, index): Member[] => {
    const nodes = declarations.flatMap((handle) => handle.resolve() ?? []);
    const kind = kindOf(nodes);
    const read = kind === 'accessor' ? nodes.find((node) => node.kind === SyntaxKind.GetAccessor) : nodes[0];
    const write = kind === 'accessor' ? nodes.find((node) => node.kind === SyntaxKind.SetAccessor) : nodes[0];
    const isOpen = (node: Node | undefined): boolean => (node ? isPublic(node) : kind === 'property');
    const marks = merged(classes.map((each) => each.marks.around(key, false)));
    const own = onMember(marks);
    const hidden = isHidden(key, own, explicit) || nearest(own, 'root') !== undefined;
    const at = reader.locateForUser(read ?? write, owner.at);
    const type = types[index];
    return type
      ? [
          {
            key,
            kind,
            type,
            at,
            read,
            write,
            readable: isOpen(read),
            writable: kind !== 'method' && isOpen(write),
            marks,
            hidden,
          },
        ]
      : [];
  });
}

/** Where a member's type is used. `name` is the member's GraphQL name. */
export function siteOf(
  owner: Owner,
  name: string,
  member: Pick<Member, 'key' | 'at' | 'marks'>,
  node: Node | undefined,
): Site {
  return {
    label: `${owner.name}.${member.key}`,
    at: member.at,
    node: node && partsOf(node).type,
    hiding: node && classAround(node) ? 'decorator' : 'omit',
    inferred: node && classAround(node) && !partsOf(node).type,
    hint: (declarerOf(node) ?? owner.name).replace(/(?<=.)Input$/, '') + pascalCase(name),
    id: nearest(onMember(member.marks), 'id') !== undefined,
    run: owner.run,
  };
}

/** An unnamed type is named after the class or interface that declares the member, so that its heirs share it. */
function declarerOf(member: Node | undefined): string | undefined {
  const holder = member?.kind === SyntaxKind.Parameter ? member.parent.parent : member?.parent;
  const declares = holder?.kind === SyntaxKind.ClassDeclaration || holder?.kind === SyntaxKind.InterfaceDeclaration;
  return holder && declares && !partsOf(holder).typeParameters ? nameOf(holder) : undefined;
}

/** Those of these classes and their parents that expose only `@Field` members. */
export function explicitAmong(classes: readonly ClassInfo[]): ClassInfo[] {
  return classes.flatMap((each) => [each, ...each.parents]).filter((each) => each.marks.ownOnClass('entity')?.explicit);
}

/** Whether a member with these marks is ignored, or is one that an explicit class has and does not list. */
export function isHidden(key: string, marks: readonly FoundMark[], explicit: readonly ClassInfo[]): boolean {
  if (nearest(marks, 'ignore')) return true;
  return !nearest(marks, 'field') && explicit.some((each) => keysOf(each.type).includes(key));
}

function keysOf(type: Type): string[] {
  return type.getProperties().map(({ name }) => name);
}

function kindOf(nodes: readonly Node[]): Member['kind'] {
  const has = (...kinds: SyntaxKind[]): boolean => nodes.some((node) => kinds.includes(node.kind));
  if (has(SyntaxKind.MethodDeclaration, SyntaxKind.MethodSignature)) return 'method';
  return has(SyntaxKind.GetAccessor, SyntaxKind.SetAccessor) ? 'accessor' : 'property';
}
