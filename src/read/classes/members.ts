import { type Node, SyntaxKind } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { Location } from '../../../core/diagnostics/location.js';
import { isErrorClass } from '../../../core/language/classes.js';
import { taggedName } from '../checker/docs.js';
import { parentsOf } from '../checker/heritage.js';
import type { Questions } from '../checker/questions.js';
import { isPublic } from '../checker/syntax.js';
import { gotBy } from './casing.js';
import type { ClassInfo } from './class-info.js';
import { type FoundMark, merged, nearest, onMember } from './class-marks.js';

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
  /** The name that `@GraphQLName` or `@graphqlName` gives it. */
  readonly renamed?: string;
  /** Whether the class has it from a `Row`. */
  readonly isLent?: boolean;
  readonly kind: 'property' | 'accessor' | 'method';
  readonly type: Type;
  readonly at: Location;
  /** The declarations that give it to be read, and to be written. A mapped type's member may have neither. */
  readonly read?: Node;
  readonly write?: Node;
  readonly readable: boolean;
  readonly writable: boolean;
  /** Known for a table's members alone. */
  readonly isReadonly?: boolean;
  /** On the member and on its parameters. */
  readonly marks: readonly FoundMark[];
  /** Never a field, in or out. */
  readonly hidden: boolean;
  /** An extension overrides its field. Known for a table's members alone, once relations are linked. */
  isReplaced?: true;
}

/** Symbols, `#private` members, and what only GraphQL or our own types put there. */
const NOT_A_FIELD = /^(?:__@|#|__typename$|__graphql)/;

/** The instance members of a type, a parent's before its child's. `classes` are those whose marks hold for it. */
export function membersOf(
  { checker, symbols, places }: Pick<Questions, 'checker' | 'symbols' | 'places'>,
  { type, info }: Subject,
  classes: readonly ClassInfo[],
  reachedFrom: Location,
): Member[] {
  const order = info?.node.heritageClauses
    ? parentsOf(checker, type)
        .toReversed()
        .flatMap((parent) => keysOf(parent.type))
    : [];
  const rank = (key: string): number => (order.includes(key) ? order.indexOf(key) : order.length);
  const properties = type
    .getProperties()
    .filter(({ name }) => !NOT_A_FIELD.test(name))
    .sort((a, b) => rank(a.name) - rank(b.name));
  const types = symbols.ofAll(properties);
  const explicit = explicitAmong(classes);

  return properties.flatMap(({ name: key, declarations }, index): Member[] => {
    const nodes = declarations.flatMap((handle) => handle.resolve() ?? []);
    const kind = kindOf(nodes);
    const read = kind === 'accessor' ? nodes.find((node) => node.kind === SyntaxKind.GetAccessor) : nodes[0];
    const write = kind === 'accessor' ? nodes.find((node) => node.kind === SyntaxKind.SetAccessor) : nodes[0];
    const isOpen = (node: Node | undefined): boolean => (node ? isPublic(node) : kind === 'property');
    const marks = merged(classes.map((each) => each.marks.around(key, false)));
    const own = onMember(marks);
    const hidden =
      isHidden(key, own, explicit) ||
      isUnlistedByAnOrigin(key, classes, info) ||
      nearest(own, 'root') !== undefined ||
      (kind === 'method' && !nearest(own, 'field') && isIgnoredAndPrivate(gotBy(key), classes)) ||
      (info !== undefined && isErrorInternal(key, nodes, info));
    const isLent = info?.row?.lent.includes(key) === true;
    const at = places.locateForUser(isLent ? undefined : (read ?? write), reachedFrom);
    const renamed = nearest(own, 'name')?.name ?? taggedName(read ?? write);
    const type = types[index];
    return type
      ? [
          {
            key,
            renamed,
            isLent,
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

/** A type that is made from a row of two entities shows only what both do, unless its own class lists the member. */
function isUnlistedByAnOrigin(key: string, classes: readonly ClassInfo[], own: ClassInfo | undefined): boolean {
  const lists = ({ marks }: ClassInfo): boolean => nearest(marks.around(key, false), 'field') !== undefined;
  return classes.some((each) => each.row?.lent.includes(key) && !lists(each)) && !(own && lists(own));
}

/** A private member is no field anyway, so `@GraphQLIgnore` on one can only mean its `getX` method. */
function isIgnoredAndPrivate(key: string | undefined, classes: readonly ClassInfo[]): boolean {
  return classes.some(({ marks, type }) => {
    if (key === undefined || !nearest(onMember(marks.around(key, false)), 'ignore')) return false;
    const node = type.getProperty(key)?.valueDeclaration?.resolve();
    return node !== undefined && !isPublic(node);
  });
}

/** Of what an error inherits from JavaScript, only its message is data. */
function isErrorInternal(key: string, nodes: readonly Node[], { runtime }: ClassInfo): boolean {
  return (
    isErrorClass(runtime) &&
    ['name', 'stack', 'cause'].includes(key) &&
    nodes.every((node) => node.getSourceFile().isDeclarationFile)
  );
}

/** Those of these classes and their parents that expose some members only if they are listed. */
export function explicitAmong(classes: readonly ClassInfo[]): ClassInfo[] {
  return classes.flatMap((each) => [each, ...each.parents]).filter((each) => each.row || isExplicit(each));
}

/** Whether a member with these marks is ignored, or is one that an explicit class or a `Row` has and does not list. */
export function isHidden(key: string, marks: readonly FoundMark[], explicit: readonly ClassInfo[]): boolean {
  if (nearest(marks, 'ignore')) return true;
  return (
    !nearest(marks, 'field') &&
    explicit.some((each) => (isExplicit(each) ? keysOf(each.type) : each.row?.lent)?.includes(key))
  );
}

function isExplicit({ marks }: ClassInfo): boolean {
  return marks.ownOnClass('entity')?.explicit === true;
}

function keysOf(type: Type): string[] {
  return type.getProperties().map(({ name }) => name);
}

function kindOf(nodes: readonly Node[]): Member['kind'] {
  const has = (...kinds: SyntaxKind[]): boolean => nodes.some((node) => kinds.includes(node.kind));
  if (has(SyntaxKind.MethodDeclaration, SyntaxKind.MethodSignature)) return 'method';
  return has(SyntaxKind.GetAccessor, SyntaxKind.SetAccessor) ? 'accessor' : 'property';
}
