import { isUnionTypeNode } from 'typescript/ast';
import { SymbolFlags, type Type } from 'typescript/sync';
import { compare } from '../../../core/compare.js';
import {
  type InputValueModel,
  innermost,
  type NamedRef,
  type OneOfModel,
  type UnionModel,
} from '../../../core/model.js';
import { docsOf } from '../checker/docs.js';
import { UNBOUND } from '../checker/heritage.js';
import type { Classified } from '../checker/shapes.js';
import { partsOf } from '../checker/syntax.js';
import { camelCase } from '../classes/casing.js';
import type { Declarations } from '../classes/declarations.js';
import type { Mapping } from './mapping.js';
import { wellNamed, withInputSuffix, withoutInputSuffix } from './naming.js';
import { plainRef } from './plain-types.js';
import { type Owner, REPORTED, refuse, type Site } from './site.js';
import { nameAt, ownName, type TypeName } from './type-names.js';
import { typeRef } from './type-refs.js';

interface UnionMember {
  readonly type: Type;
  readonly name: string;
}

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
  const members = await membersOf(mapping, classified, named, site);
  if (!members) return REPORTED;
  const read = async (self: Owner): Promise<UnionModel> => {
    const names: string[] = [];
    for (const { type } of members)
      names.push(innermost(await typeRef(mapping, type, inside(self, named, site), 'output')).name);
    const description = docsOf(named.declaration).description;
    return {
      kind: 'union',
      name: self.name,
      at: self.at,
      description,
      members: names.filter((name) => name !== REPORTED.name),
    };
  };
  return mapping.types.declare({ ...named, at: mapping.places.locateForUser(named.declaration, site.at), read }, site);
}

/** A union of object types, as input: one optional field for each member, of which the client sends exactly one. */
export async function oneOfRef(mapping: Mapping, classified: Classified, site: Site): Promise<NamedRef> {
  const named = await nameAt(mapping, classified, site);
  const members = await membersOf(mapping, classified, named, site);
  if (!members) return REPORTED;
  const read = async (self: Owner): Promise<OneOfModel> => {
    const fields: InputValueModel[] = [];
    for (const { type, name } of members) {
      const ref = await typeRef(mapping, type, inside(self, named, site), 'input');
      fields.push({
        name: camelCase(withoutInputSuffix(name)),
        at: self.at,
        type: { ...ref, nullable: 'undefined' },
      });
    }
    const description = docsOf(named.declaration).description;
    return {
      kind: 'oneOf',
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
  known: Declarations,
  { parts }: Classified,
  { declaration }: TypeName,
  site: Site,
): Promise<UnionMember[] | undefined> {
  const written = declaration ? partsOf(declaration).type : site.node;
  const members: UnionMember[] = [];
  for (const type of parts) {
    const named = await ownName(known, known.classifier.of(type), { written, bindings: UNBOUND, depth: 0 });
    if (!named) {
      const what = `a union with the unnamed member ${known.checker.typeToString(type)}`;
      refuse(known.diagnostics, site, what, 'Declare each member as a class, an interface or a named type.');
      return undefined;
    }
    members.push({ type, name: named.name });
  }
  const order =
    declaration && written && isUnionTypeNode(written) ? known.checker.getTypeAtLocation([...written.types]) : [];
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
