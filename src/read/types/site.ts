import type { Node, TypeNode } from 'typescript/ast';
import { SyntaxKind } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import type { Location } from '../../../core/diagnostics/location.js';
import { problems } from '../../../core/diagnostics/problems.js';
import type { NamedRef } from '../../../core/model/field-model.js';
import { classAround, nameOf, partsOf } from '../checker/syntax.js';
import { pascalCase } from '../classes/casing.js';
import { nearest, onMember } from '../classes/class-marks.js';
import type { Member } from '../classes/members.js';
import { withoutInputSuffix } from './naming.js';

/** A place where the code uses a type. */
export interface Site {
  /** How messages name it, such as `User.tags`. */
  readonly label: string;
  readonly at: Location;
  /** The annotation, when there is one. */
  readonly node?: TypeNode;
  /** The name that an unnamed type gets here. */
  readonly hint: string;
  /** How this member can be kept out of the schema, if it can. */
  readonly hiding?: 'decorator' | 'omit' | 'fields';
  /** The member of a class has no annotation. */
  readonly inferred?: boolean;
  /** Whether `@Id` stands here. */
  readonly id?: boolean;
  /** It stands for a column's stored value, as in a filter, so no converter applies. */
  readonly isStored?: boolean;
  readonly run?: Run;
  /** In the result of a generic converter: what its type parameters stand for, and where that was written. */
  readonly generic?: { readonly bindings: ReadonlyMap<Type, Type>; readonly site: Site };
}

/** A row of generic or unnamed types, each reached from the one before. Only such a row can be endless. */
export interface Run {
  readonly length: number;
  /** Where the first of them is used, which is where the row is reported. */
  readonly start: { readonly site: Site; endless: boolean };
}

/** The type whose members are being read. */
export interface Owner {
  /** Its GraphQL name. */
  readonly name: string;
  readonly at: Location;
  readonly run?: Run;
}

/** Stands for a type that was reported, so that reading goes on and finds the other problems. It is never served. */
export const REPORTED: NamedRef = { kind: 'named', name: 'String' };

export type Direction = 'input' | 'output';

/** A remedy, with the way to hide the member where there is one. */
export function orHide({ hiding }: Site, remedy: string, decorator = '@GraphQLIgnore'): string {
  if (!hiding) return `${remedy}.`;
  const ways = {
    decorator: `add ${decorator}`,
    omit: 'leave the member out with Omit',
    fields: 'take it out of fields',
  };
  return `${remedy}, or ${ways[hiding]}.`;
}

export function refuse(diagnostics: Diagnostics, site: Site, what: string, remedy: string): NamedRef {
  diagnostics.report(site.at, problems['unmappable-type'](site.label, what, remedy));
  return REPORTED;
}

export function refuseSignature(diagnostics: Diagnostics, site: Site, fault: string, remedy: string): undefined {
  diagnostics.report(site.at, problems['unsupported-signature'](site.label, fault, remedy));
}

/** Where a member's type is used. `name` is the member's GraphQL name. */
export function siteOf(
  owner: Owner,
  name: string,
  member: Pick<Member, 'key' | 'at' | 'marks' | 'isLent'>,
  node: Node | undefined,
): Site {
  return {
    label: `${owner.name}.${member.key}`,
    at: member.at,
    node: node && partsOf(node).type,
    hiding: member.isLent
      ? 'fields'
      : node && classAround(node) && !/\.d\.[cm]?ts$/.test(node.getSourceFile().fileName)
        ? 'decorator'
        : 'omit',
    inferred: node && classAround(node) && !partsOf(node).type,
    hint: withoutInputSuffix(declarerOf(node) ?? owner.name) + pascalCase(name),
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

/** The remedy for a class that the user cannot decorate. */
export function foreignRemedy(name: string, direction: Direction): string {
  const scalar = `export Scalar.for(${name}, { name, serialize, parseValue }) from a module of the model`;
  return direction === 'input'
    ? `To make it a scalar, ${scalar}`
    : `Show it as another type with a @Converter, or ${scalar}`;
}
