import { isUnionTypeNode } from 'typescript/ast';
import { SymbolFlags, type Type } from 'typescript/sync';
import { compare } from '../../core/marks.js';
import { type InputValueModel, innermost, type NamedRef, type OneOfModel, type UnionModel } from '../../core/model.js';
import type { Classified } from './classify.js';
import { docsOf } from './docs.js';
import { UNBOUND } from './heritage.js';
import { camelCase, wellNamed, withInputSuffix } from './naming.js';
import { plainRef } from './plain-types.js';
import type { Reader } from './reader.js';
import { partsOf } from './syntax.js';
import { nameAt, ownName, type TypeName } from './type-names.js';
import { refuse, typeRef } from './type-refs.js';
import { type Owner, REPORTED, type Site } from './type-table.js';

interface UnionMember {
  readonly type: Type;
  readonly name: string;
}

/** A union of object types, as output. */
export async function unionRef(reader: Reader, classified: Classified, site: Site): Promise<NamedRef> {
  const converted = classified.parts.find((part) => reader.converters.from(reader.classifier.of(part)));
  if (converted) {
    const what = `a union with the converted member ${reader.checker.typeToString(converted)}`;
    return refuse(reader, site, what, 'Convert it in the method, since a value does not show which member it is.');
  }
  const merged = site.inferred ? mergedLiterals(classified) : undefined;
  if (merged) return plainRef(reader, merged, site, 'output');
  const named = await nameAt(reader, classified, site);
  const members = await membersOf(reader, classified, named, site);
  if (!members) return REPORTED;
  const read = async (self: Owner): Promise<UnionModel> => {
    const names: string[] = [];
    for (const { type } of members)
      names.push(innermost(await typeRef(reader, type, inside(self, named, site), 'output')).name);
    const description = docsOf(named.declaration).description;
    return {
      kind: 'union',
      name: self.name,
      at: self.at,
      description,
      members: names.filter((name) => name !== REPORTED.name),
    };
  };
  return reader.types.declare({ ...named, at: reader.locateForUser(named.declaration, site.at), read }, site);
}

/** A union of object types, as input: one optional field for each member, of which the client sends exactly one. */
export async function oneOfRef(reader: Reader, classified: Classified, site: Site): Promise<NamedRef> {
  const named = await nameAt(reader, classified, site);
  const members = await membersOf(reader, classified, named, site);
  if (!members) return REPORTED;
  const read = async (self: Owner): Promise<OneOfModel> => {
    const fields: InputValueModel[] = [];
    for (const { type, name } of members) {
      const ref = await typeRef(reader, type, inside(self, named, site), 'input');
      fields.push({
        name: camelCase(name.replace(/(?<=.)Input$/, '')),
        at: self.at,
        type: { ...ref, nullable: 'undefined' },
      });
    }
    const description = docsOf(named.declaration).description;
    return { kind: 'oneOf', name: self.name, at: self.at, description, fields: wellNamed(reader, self.name, fields) };
  };
  const at = reader.locateForUser(named.declaration, site.at);
  return reader.types.declare(
    { ...named, name: withInputSuffix(named.name), identity: `input ${named.identity}`, at, read },
    site,
  );
}

function inside(self: Owner, { declaration }: TypeName, site: Site): Site {
  return {
    label: `The union ${self.name}`,
    at: self.at,
    hint: self.name,
    run: self.run,
    node: declaration ? partsOf(declaration).type : site.node,
  };
}

/** The members as the alias lists them, else by name. Undefined once one without a name is reported. */
async function membersOf(
  reader: Reader,
  { parts }: Classified,
  { declaration }: TypeName,
  site: Site,
): Promise<UnionMember[] | undefined> {
  const written = declaration ? partsOf(declaration).type : site.node;
  const members: UnionMember[] = [];
  for (const type of parts) {
    const named = await ownName(reader, reader.classifier.of(type), { written, bindings: UNBOUND, depth: 0 });
    if (!named) {
      const what = `a union with the unnamed member ${reader.checker.typeToString(type)}`;
      refuse(reader, site, what, 'Declare each member as a class, an interface or a named type.');
      return undefined;
    }
    members.push({ type, name: named.name });
  }
  const order =
    declaration && written && isUnionTypeNode(written) ? reader.checker.getTypeAtLocation([...written.types]) : [];
  return members.sort((a, b) => order.indexOf(a.type) - order.indexOf(b.type) || compare(a.name, b.name));
}

/** From `[{ a }, { a, b }]` TypeScript infers a union of literals with the same keys, where its author sees one type. */
function mergedLiterals({ parts, unions }: Classified): Type | undefined {
  const whole = unions.at(-1)?.getNonNullableType();
  const keys = whole?.getProperties().map(({ name }) => name) ?? [];
  const isLiteral = (part: Type): boolean =>
    ((part.getSymbol()?.flags ?? 0) & SymbolFlags.ObjectLiteral) !== 0 && part.getProperties().length === keys.length;
  return parts.every(isLiteral) && !keys.includes('__typename') ? whole : undefined;
}
