import type { Node } from 'typescript/ast';
import { isColumnRule } from '../../../core/marks/marks.js';
import type { FieldModel, TypeRef } from '../../../core/model/field-model.js';
import type { ObjectModel } from '../../../core/model/model.js';
import { docsOf, hasDocTag } from '../checker/docs.js';
import { gotBy } from '../classes/casing.js';
import { type FoundMark, merged, nearest, onMember } from '../classes/class-marks.js';
import { type Member, membersOf, type Subject } from '../classes/members.js';
import { lackedBy, outputOriginsOf } from '../classes/origins.js';
import type { Mapping } from './mapping.js';
import { readMethod } from './methods.js';
import { wellNamed } from './naming.js';
import { type Owner, REPORTED, siteOf } from './site.js';
import { declareInterfaces } from './supertypes.js';
import { typeRef } from './type-refs.js';

/** An entity or a plain type, as output. Its interfaces are linked once all types are known. */
export async function readObject(mapping: Mapping, subject: Subject, self: Owner): Promise<ObjectModel> {
  const { info } = subject;
  const origins = await outputOriginsOf(mapping, subject);
  const classes = info ? [...origins, info] : origins;
  const classMarks = merged(classes.map((each) => each.marks.onClass));
  mapping.subjects.set(self.name, subject);
  await declareInterfaces(mapping, subject, self);

  const fields: FieldModel[] = [];
  for (const member of membersOf(mapping, subject, classes, self.at)) {
    const name = fieldNameOf(member);
    if (name !== undefined) fields.push(await readField(mapping, member, name, classMarks, self));
  }
  return {
    kind: info?.abstract ? 'interface' : 'object',
    name: self.name,
    at: self.at,
    description: docsOf(subject.declaration).description,
    directives: mapping.uses.directivesAt(info?.marks.onClass ?? [], info?.abstract ? 'INTERFACE' : 'OBJECT'),
    class: info?.id,
    origins: origins.map((each) => each.id),
    lacks: lackedBy(subject.type, origins),
    unrestricted: (!info && isCalledUnrestricted(subject)) || undefined,
    typename: info ? undefined : otherTypename(mapping, subject, self),
    interfaces: [],
    fields: wellNamed(mapping.diagnostics, self.name, fields),
  };
}

/** Undefined for a member that is no field. */
function fieldNameOf({ key, renamed, kind, marks, hidden, readable }: Member): string | undefined {
  if (hidden || !readable) return undefined;
  const own = onMember(marks);
  const got = kind === 'method' ? gotBy(key) : undefined;
  if (kind === 'method' && !got && !nearest(own, 'field')) return undefined;
  return renamed ?? got ?? key;
}

async function readField(
  mapping: Mapping,
  member: Member,
  name: string,
  classMarks: readonly FoundMark[],
  self: Owner,
): Promise<FieldModel> {
  const site = siteOf(self, name, member, member.read);
  const common = {
    name,
    at: member.at,
    ...docsOf(member.read),
    directives: mapping.uses.directivesAt(onMember(member.marks), 'FIELD_DEFINITION'),
    wrappers: mapping.uses.wrappersOf(classMarks, member.marks),
  };
  const isRestricted = onMember(member.marks).some(({ mark }) => isColumnRule(mark));
  const shown = (type: TypeRef): TypeRef => (isRestricted ? { ...type, nullable: 'either' } : type);
  if (member.kind !== 'method') {
    const source = { kind: member.kind === 'accessor' ? 'getter' : 'property', member: member.key } as const;
    return { ...common, source, type: shown(await typeRef(mapping, member.type, site, 'output')) };
  }
  const method = await readMethod(mapping, member.type, member.marks, site);
  const source = { kind: 'method', member: member.key, parameters: method?.parameters ?? [] } as const;
  return { ...common, source, type: method ? shown(await typeRef(mapping, method.returns, site, 'output')) : REPORTED };
}

/** The tag also holds where `id` is declared, and so for the members of a tagged union, and for a `Pick`. */
function isCalledUnrestricted({ type, declaration }: Subject): boolean {
  const around = (node: Node | undefined): boolean =>
    node !== undefined && (hasDocTag(node, 'unrestricted') || around(node.parent));
  return hasDocTag(declaration, 'unrestricted') || around(type.getProperty('id')?.declarations[0]?.resolve());
}

/** The `__typename` that its values declare, where the type is called something else. */
function otherTypename({ symbols }: Mapping, { type }: Subject, self: Owner): string | undefined {
  const literal = symbols.ofMember(type, '__typename')?.getNonNullableType();
  return literal?.isStringLiteralType() && literal.value !== self.name ? literal.value : undefined;
}
