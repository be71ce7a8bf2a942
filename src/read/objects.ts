import type { FieldModel, ObjectModel } from '../../core/model.js';
import { type FoundMark, merged, nearest, onMember } from './class-marks.js';
import { directivesAt } from './directives.js';
import { docsOf } from './docs.js';
import { declareInterfaces } from './interfaces.js';
import { type Member, membersOf, type Subject, siteOf } from './members.js';
import { readMethod } from './methods.js';
import { gotBy, wellNamed } from './naming.js';
import { lackedBy, originsOf } from './origins.js';
import type { Reader } from './reader.js';
import { typeRef } from './type-refs.js';
import { type Owner, REPORTED } from './type-table.js';
import { wrappersOf } from './wrappers.js';

/** An entity or a plain type, as output. Its interfaces are linked once all types are known. */
export async function readObject(reader: Reader, subject: Subject, self: Owner): Promise<ObjectModel> {
  const { info } = subject;
  const origins = await originsOf(reader, subject);
  const classes = info ? [...origins, info] : origins;
  const classMarks = merged(classes.map((each) => each.marks.onClass));
  await declareInterfaces(reader, subject, self);

  const fields: FieldModel[] = [];
  for (const member of membersOf(reader, subject, classes, self)) {
    const name = fieldNameOf(member);
    if (name !== undefined) fields.push(await readField(reader, member, name, classMarks, self));
  }
  return {
    kind: info?.abstract ? 'interface' : 'object',
    name: self.name,
    at: self.at,
    description: docsOf(subject.declaration).description,
    directives: directivesAt(reader, info?.marks.onClass ?? [], info?.abstract ? 'INTERFACE' : 'OBJECT'),
    class: info?.id,
    origins: origins.map((each) => each.id),
    lacks: lackedBy(subject.type, origins),
    interfaces: [],
    fields: wellNamed(reader, self.name, fields),
  };
}

/** Undefined for a member that is no field. */
function fieldNameOf({ key, kind, marks, hidden, readable }: Member): string | undefined {
  if (hidden || !readable) return undefined;
  const own = onMember(marks);
  const got = kind === 'method' ? gotBy(key) : undefined;
  if (kind === 'method' && !got && !nearest(own, 'field')) return undefined;
  return nearest(own, 'name')?.name ?? got ?? key;
}

async function readField(
  reader: Reader,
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
    directives: directivesAt(reader, onMember(member.marks), 'FIELD_DEFINITION'),
    wrappers: wrappersOf(reader, classMarks, member.marks),
  };
  if (member.kind !== 'method') {
    const source = { kind: member.kind === 'accessor' ? 'getter' : 'property', member: member.key } as const;
    return { ...common, source, type: await typeRef(reader, member.type, site, 'output') };
  }
  const method = await readMethod(reader, member.type, member.marks, site);
  const source = { kind: 'method', member: member.key, parameters: method?.parameters ?? [] } as const;
  return { ...common, source, type: method ? await typeRef(reader, method.returns, site, 'output') : REPORTED };
}
