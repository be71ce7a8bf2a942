import { isEnumDeclaration, isStringLiteral, type Node } from 'typescript/ast';
import type { Symbol as TsSymbol } from 'typescript/sync';
import type { EnumModel, NamedRef } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import type { Classified } from './classify.js';
import { docsOf } from './docs.js';
import { wellNamed } from './naming.js';
import type { Reader } from './reader.js';
import { descendants, nameOf } from './syntax.js';
import { nameAt, symbolName } from './type-names.js';
import { refuse } from './type-refs.js';
import type { Owner, Site } from './type-table.js';

type EnumValue = EnumModel['values'][number];

/** A TypeScript `enum`: clients see the member names, and the code sees the values. */
export function enumRef(reader: Reader, symbol: TsSymbol, site: Site): NamedRef {
  const declarations = symbol.declarations.flatMap((handle) => handle.resolve() ?? []).filter(isEnumDeclaration);
  const read = (self: Owner): EnumModel => {
    const values = declarations
      .flatMap((declaration) => [...declaration.members])
      .map((member): EnumValue => {
        const name = nameOf(member) ?? member.name.getText();
        const at = reader.locateForUser(member, self.at);
        const value = reader.checker.getConstantValue(member);
        if (value === undefined) {
          refuse(
            reader,
            { ...site, label: `${self.name}.${name}`, at },
            'a computed enum member',
            'Give it a constant value.',
          );
        }
        return { name, at, value: value ?? name, ...docsOf(member) };
      });
    return enumModel(reader, self, declarations[0], values, 'Rename the member.');
  };
  const at = reader.locateForUser(declarations[0], site.at);
  return reader.types.declare({ name: symbolName(symbol), identity: `#${symbol.id}`, at, read }, site);
}

/** A union of string literals. */
export async function literalsRef(
  reader: Reader,
  classified: Classified,
  literals: readonly string[],
  site: Site,
): Promise<NamedRef> {
  const { name, identity, declaration } = await nameAt(reader, classified, site);
  const read = (self: Owner): EnumModel => {
    const source = declaration ?? site.node;
    const written = source ? descendants(source, isStringLiteral).map((literal) => literal.text) : [];
    // The checker sorts a union's members, and the schema should read as the code does.
    const ordered = new Set([...written.filter((text) => literals.includes(text)), ...literals]);
    const values = [...ordered].map((value) => ({ name: value, value, at: self.at }));
    return enumModel(reader, self, declaration, values, 'Use an enum, whose member names may differ from its values.');
  };
  return reader.types.declare({ name, identity, at: reader.locateForUser(declaration, site.at), read }, site);
}

function enumModel(
  reader: Reader,
  { name, at }: Owner,
  declaration: Node | undefined,
  values: readonly EnumValue[],
  remedy: string,
): EnumModel {
  const allowed = values.filter((value) => {
    const reserved = ['true', 'false', 'null'].includes(value.name);
    if (reserved)
      reader.report(
        value.at,
        problems['invalid-name'](value.name, `in ${name}`, `An enum value is also not true, false or null. ${remedy}`),
      );
    return !reserved;
  });
  return {
    kind: 'enum',
    name,
    at,
    description: docsOf(declaration).description,
    values: wellNamed(reader, name, allowed, remedy),
  };
}
