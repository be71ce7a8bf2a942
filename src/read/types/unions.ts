import { SymbolFlags, type Type } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import { innermost, type NamedRef } from '../../../core/model/field-model.js';
import type { OneOfModel, UnionModel } from '../../../core/model/model.js';
import type { Literal } from '../../../core/model/values.js';
import { docsOf, taggedName } from '../checker/docs.js';
import type { Classified } from '../checker/shapes.js';
import { tagOf } from '../checker/tags.js';
import { camelCase } from '../classes/casing.js';
import { outputOriginsOf } from '../classes/origins.js';
import type { Mapping } from './mapping.js';
import { wellNamed, withInputSuffix, withoutInputSuffix } from './naming.js';
import { plainRef } from './plain-types.js';
import { type Owner, REPORTED, refuse, type Site, siteOf } from './site.js';
import { nameAt } from './type-names.js';
import { typeRef } from './type-refs.js';
import { siteOfMember, soleKeysOf, unionMembersOf } from './union-members.js';

/** A union of object types, as output. */
export async function unionRef(mapping: Mapping, classified: Classified, site: Site): Promise<NamedRef> {
  const converted = classified.parts.find((part) => mapping.converters.from(mapping.classifier.of(part)));
  if (converted) {
    const what = `a union with the converted member ${mapping.checker.typeToString(converted)}`;
    return refuse(
      mapping.diagnostics,
      site,
      what,
      'Convert it in the method, since a value does not show which member it is.',
    );
  }
  const merged = site.inferred ? mergedLiterals(classified) : undefined;
  if (merged) return plainRef(mapping, merged, site, 'output');
  const named = await nameAt(mapping, classified, site);
  // A class tells which member a value is, and so does a `__typename`.
  const anonymous = classified.parts.filter(
    (part) => mapping.classifier.of(part).shape.kind === 'object' && !part.getProperty('__typename'),
  );
  const tag = tagOf(mapping, classified.parts, anonymous.length > 0 ? anonymous : classified.parts);
  const members = await unionMembersOf(mapping, classified, named, site, tag);
  if (!members) return REPORTED;
  const read = async (self: Owner): Promise<UnionModel> => {
    const names: string[] = [];
    const values: [Literal, string][] = [];
    for (const member of members) {
      const { name } = innermost(
        await typeRef(mapping, member.type, siteOfMember(self, named, site, member), 'output'),
      );
      names.push(name);
      for (const value of tag?.values.get(member.type) ?? []) values.push([value, name]);
      if (tag || !anonymous.includes(member.type) || (await outputOriginsOf(mapping, { type: member.type })).length > 0)
        continue;
      const remedy = `Give each member a tag, such as kind: '${camelCase(name)}', or declare its __typename.`;
      mapping.warnings.push({
        at: self.at,
        ...problems['unresolvable-type'](self.name, `nothing tells that a value is a ${name}`, remedy),
      });
    }
    const description = docsOf(named.declaration).description;
    return {
      kind: 'union',
      name: self.name,
      at: self.at,
      description,
      members: names.filter((name) => name !== REPORTED.name),
      tag: tag && { member: tag.member, values },
    };
  };
  return mapping.types.declare({ ...named, at: mapping.places.locateForUser(named.declaration, site.at), read }, site);
}

/** A union of object types, as input: one optional field for each member, of which the client sends exactly one. */
export async function oneOfRef(mapping: Mapping, classified: Classified, site: Site): Promise<NamedRef> {
  const named = await nameAt(mapping, classified, site);
  const keys = await soleKeysOf(mapping, classified, named, site);
  const members = keys
    ? []
    : await unionMembersOf(mapping, classified, named, site, tagOf(mapping, classified.parts, classified.parts));
  if (!members) return REPORTED;
  const read = async (self: Owner): Promise<OneOfModel> => {
    const fields: OneOfModel['fields'][number][] = [];
    for (const key of keys ?? []) {
      const node = key.valueDeclaration?.resolve();
      const where = siteOf(self, key.name, { key: key.name, at: self.at, marks: [] }, node);
      const ref = await typeRef(mapping, mapping.symbols.of(key), where, 'input');
      const renamed = taggedName(node);
      fields.push({
        name: renamed ?? key.name,
        member: renamed && key.name,
        at: self.at,
        ...docsOf(node),
        type: { ...ref, nullable: 'undefined' },
      });
    }
    for (const member of members) {
      const name = member.suffix ?? member.name;
      const ref = await typeRef(mapping, member.type, siteOfMember(self, named, site, member), 'input');
      fields.push({
        name: camelCase(withoutInputSuffix(name)),
        at: self.at,
        type: { ...ref, nullable: 'undefined' },
      });
    }
    const description = docsOf(named.declaration).description;
    return {
      kind: 'oneOf',
      keyed: keys ? true : undefined,
      name: self.name,
      at: self.at,
      description,
      fields: wellNamed(mapping.diagnostics, self.name, fields),
    };
  };
  const at = mapping.places.locateForUser(named.declaration, site.at);
  return mapping.types.declare(
    { ...named, name: withInputSuffix(named.name), identity: `input ${named.identity}`, at, read },
    site,
  );
}

/** From `[{ a }, { a, b }]` TypeScript infers a union of literals with the same keys, where its author sees one type. */
function mergedLiterals({ parts, unions }: Classified): Type | undefined {
  const whole = unions.at(-1)?.getNonNullableType();
  const keys = whole?.getProperties().map(({ name }) => name) ?? [];
  const isLiteral = (part: Type): boolean =>
    ((part.getSymbol()?.flags ?? 0) & SymbolFlags.ObjectLiteral) !== 0 && part.getProperties().length === keys.length;
  return parts.every(isLiteral) && !keys.includes('__typename') ? whole : undefined;
}
