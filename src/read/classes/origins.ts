import { SyntaxKind } from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';
import { lineageOf } from '../../../core/language/classes.js';
import { marksOf } from '../../../core/marks/marks.js';
import { classesMentionedIn, madeFrom } from '../checker/derivation.js';
import { hasDocTag } from '../checker/docs.js';
import { libraryClassesIn, parentsOf, supertypesOf, typeArgumentsOf } from '../checker/heritage.js';
import { classAround, partsOf } from '../checker/syntax.js';
import type { ClassInfo } from './class-info.js';
import type { ClassTable } from './class-table.js';
import type { Declarations } from './declarations.js';
import type { Subject } from './members.js';
import { entitiesOfRow, rowEntities } from './rows.js';

type Known = Pick<Declarations, 'checker' | 'symbols' | 'classifier' | 'classes'>;

/**
 * The classes whose marks hold for a type that does not inherit them. `Omit<Ticket, 'body'>` is still a ticket: its
 * hidden members stay hidden, and its wrappers and restrictions apply. So do those of a class that another implements.
 */
export async function originsOf(known: Known, subject: Subject): Promise<ClassInfo[]> {
  const { info, type } = subject;
  if (info && !info.hasHeritage) return [];
  const supertypes = supertypesOf(known.checker, type).map((bound) => bound.type);
  const declaring = declaringClasses(known.checker, type);
  // A mapped type that computes its keys keeps no declarations, and only their names tell where they are from.
  const undeclared = new Set(
    type.getProperties().flatMap(({ name, declarations }) => (declarations.length === 0 ? name : [])),
  );
  const rows = info ? [] : rowsBehind(known, subject, supertypes);
  if (!info && declaring.size === 0 && undeclared.size === 0 && supertypes.length === 0) return rows;

  // A member's declaration shows only the parent that declares it, so `Pick<Ticket, 'id'>` needs its spelling too.
  const spellings = info ? [] : [subject.declaration, subject.written];
  const mentioned = [
    ...madeFrom(known, [type, ...supertypes]),
    ...spellings.flatMap((node) => (node ? classesMentionedIn(known, node) : [])),
  ];
  const lendsMembers = (candidate: Type): boolean =>
    [candidate, ...parentsOf(known.checker, candidate).map((bound) => bound.type)].some((each) =>
      declaring.has(each.getSymbol()),
    ) ||
    (undeclared.size > 0 && candidate.getProperties().some(({ name }) => undeclared.has(name)));
  const declared = [...declaring].flatMap((symbol) => (symbol ? known.symbols.declaredBy(symbol) : []));
  const held = heldByLibraryClass(known, type);
  const found = await classesOf(known.classes, [
    ...declared,
    ...supertypes,
    ...mentioned.filter((each) => lendsMembers(each) && !held.includes(each)),
  ]);
  return info ? notInherited(found, info) : [...new Set([...found, ...rows])];
}

/** The entities whose ORM's row a plain type holds, or is made from. */
function rowsBehind(known: Known, { type, declaration }: Subject, supertypes: readonly Type[]): ClassInfo[] {
  const entities = rowEntities(known.classes.withRows);
  if (entities.length === 0 || hasDocTag(declaration, 'unrestricted')) return [];
  const keys = new Set(type.getProperties().map(({ name }) => name));
  // `Page<PostRow>` has the row as an argument, and none of its members.
  const lends = ({ row }: ClassInfo): boolean => row?.type.getProperties().some(({ name }) => keys.has(name)) === true;
  const sources = madeFrom(known, [type, ...supertypes]);
  return [...new Set(sources.flatMap((each) => entitiesOfRow(known, entities, each, 'within')))].filter(lends);
}

/**
 * The same for a type that clients read. One that declares its members anew, as `implements Pick<Ticket, 'id'>` must, is
 * still filled from tickets. An input is not, so its author's own declarations stand.
 */
export async function outputOriginsOf(known: Known, subject: Subject): Promise<ClassInfo[]> {
  const { info, type } = subject;
  if (info && !info.hasHeritage) return [];
  const found = new Set(await originsOf(known, subject));
  const clauses = [type, ...supertypesOf(known.checker, type).map((bound) => bound.type)]
    .flatMap((each) => each.getSymbol()?.declarations ?? [])
    .filter(({ kind }) => kind === SyntaxKind.ClassDeclaration || kind === SyntaxKind.InterfaceDeclaration)
    .flatMap((handle) => handle.resolve() ?? [])
    .flatMap((node) => [...(partsOf(node).heritageClauses ?? [])].flatMap((clause) => [...clause.types]));
  for (const written of clauses) {
    const above = known.checker.getTypeAtLocation(written);
    // The arguments of `Repository<Ticket>` are not what it is made from.
    if ((above.getSymbol()?.flags ?? 0) & (SymbolFlags.Class | SymbolFlags.Interface)) continue;
    // Two entities over one row each have their own guards.
    for (const origin of await originsOf(known, { type: above, written }))
      if (!(info?.row && origin.row)) found.add(origin);
  }
  return info ? notInherited([...found], info) : [...found];
}

/**
 * MikroORM's `Ref<User>` is `Reference<User> & { id }`. It holds a user and is none, so a rule of `User` would find its
 * members missing.
 */
function heldByLibraryClass({ checker }: Known, type: Type): Type[] {
  const parts = type.isIntersectionType() ? type.getTypes() : [];
  const held = libraryClassesIn(type).flatMap((part) => typeArgumentsOf(checker, part));
  return held
    .flatMap((each) => (each.isIntersectionType() ? each.getTypes() : each))
    .filter((each) => !parts.includes(each));
}

function notInherited(classes: readonly ClassInfo[], heir: ClassInfo): ClassInfo[] {
  const inherited = lineageOf(heir.runtime);
  return classes.filter(({ runtime }) => !inherited.includes(runtime) && marksOf(runtime).length > 0);
}

/** The members of its origins that a type leaves out, and that their rules must therefore not find missing. */
export function lackedBy(type: Type, origins: readonly ClassInfo[]): string[] | undefined {
  const has = new Set(origins.length > 0 ? type.getProperties().map(({ name }) => name) : []);
  const lacks = origins
    .flatMap((origin) => origin.type.getProperties().map(({ name }) => name))
    .filter((name) => !has.has(name) && !/^(?:#|__@)/.test(name));
  return lacks.length > 0 ? [...new Set(lacks)] : undefined;
}

function declaringClasses(checker: Checker, type: Type): Set<TsSymbol | undefined> {
  const nodes = type
    .getProperties()
    .flatMap((property) => property.declarations.flatMap((handle) => handle.resolve() ?? []));
  const classes = [...new Set(nodes.flatMap((node) => classAround(node) ?? []))];
  return new Set(classes.flatMap((node) => checker.getTypeAtLocation(node).getSymbol() ?? []));
}

async function classesOf(classes: ClassTable, types: readonly Type[]): Promise<ClassInfo[]> {
  const infos = new Set<ClassInfo>();
  for (const type of types) {
    const info = await classes.ofType(type);
    if (info) infos.add(info);
  }
  return [...infos];
}
