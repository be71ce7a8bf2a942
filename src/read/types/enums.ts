import { isEnumDeclaration, isStringLiteral, type Node } from 'typescript/ast';
import type { Symbol as TsSymbol } from 'typescript/sync';
import type { Diagnostics } from '../../../core/diagnostics/diagnostics.js';
import { problems } from '../../../core/diagnostics/problems.js';
import type { NamedRef } from '../../../core/model/field-model.js';
import type { EnumModel } from '../../../core/model/model.js';
import { isEnumValueName, RESERVED_VALUES } from '../../../core/model/names.js';
import { keysByValue } from '../checker/const-objects.js';
import { docsOf, taggedName } from '../checker/docs.js';
import type { Classified } from '../checker/shapes.js';
import { descendants, nameOf, partsOf } from '../checker/syntax.js';
import { withoutHiddenKeys } from './keys.js';
import type { Mapping } from './mapping.js';
import { wellNamed } from './naming.js';
import type { Owner, Site } from './site.js';
import { refuse } from './site.js';
import { declaredNameOf, nameAt } from './type-names.js';

type EnumValue = EnumModel['values'][number];

/** A TypeScript `enum`: clients see the member names, and the code sees the values. */
export function enumRef(
  { checker, places, diagnostics, types }: Pick<Mapping, 'checker' | 'places' | 'diagnostics' | 'types'>,
  symbol: TsSymbol,
  site: Site,
): NamedRef {
  const declarations = symbol.declarations.flatMap((handle) => handle.resolve() ?? []).filter(isEnumDeclaration);
  const read = (self: Owner): EnumModel => {
    const values = declarations
      .flatMap((declaration) => [...declaration.members])
      .map((member): EnumValue => {
        const name = taggedName(member) ?? nameOf(member) ?? member.name.getText();
        const at = places.locateForUser(member, self.at);
        const value = checker.getConstantValue(member);
        if (value === undefined) {
          refuse(
            diagnostics,
            { ...site, label: `${self.name}.${name}`, at },
            'a computed enum member',
            'Give it a constant value.',
          );
        }
        return { name, at, value: value ?? name, ...docsOf(member) };
      });
    return enumModel(
      diagnostics,
      self,
      declarations[0],
      values,
      'Rename the member, in the code or with the doc tag @graphqlName.',
    );
  };
  const at = places.locateForUser(declarations[0], site.at);
  return types.declare({ name: declaredNameOf(symbol), identity: `#${symbol.id}`, at, read }, site);
}

/** A union of string literals. */
export async function literalsRef(
  mapping: Mapping,
  classified: Classified,
  literals: readonly string[],
  site: Site,
): Promise<NamedRef> {
  const { name, identity, declaration } = await nameAt(mapping, classified, site);
  const read = async (self: Owner): Promise<EnumModel> => {
    const source = declaration ?? site.node;
    const annotation = declaration ? partsOf(declaration).type : site.node;
    const declared = keysByValue(mapping, literals, annotation);
    const nodeOf = (key: TsSymbol): Node | undefined => key.valueDeclaration?.resolve();
    // Values that are names stay the names, and only otherwise do an object's keys stand for them.
    const areNames = literals.every(isEnumValueName);
    if (declared && (!areNames || [...declared.values()].some((key) => taggedName(nodeOf(key)) !== undefined))) {
      const values = [...declared].map(([value, key]) => ({
        name: taggedName(nodeOf(key)) ?? (areNames ? value : key.name),
        value,
        at: self.at,
        ...docsOf(nodeOf(key)),
      }));
      return enumModel(mapping.diagnostics, self, declaration, values, 'Rename the key.');
    }
    const shown = await withoutHiddenKeys(mapping, classified, literals, annotation, self);
    const written = source ? descendants(source, isStringLiteral).map((literal) => literal.text) : [];
    // The checker sorts a union's members, and the schema should read as the code does.
    const ordered = new Set([...written.filter((text) => shown.includes(text)), ...shown]);
    const values = [...ordered].map((value) => ({ name: value, value, at: self.at }));
    return enumModel(
      mapping.diagnostics,
      self,
      declaration,
      values,
      'Use an enum, whose member names may differ from its values.',
    );
  };
  return mapping.types.declare({ name, identity, at: mapping.places.locateForUser(declaration, site.at), read }, site);
}

function enumModel(
  diagnostics: Diagnostics,
  { name, at }: Owner,
  declaration: Node | undefined,
  values: readonly EnumValue[],
  remedy: string,
): EnumModel {
  const allowed = values.filter((value) => {
    const reserved = RESERVED_VALUES.includes(value.name);
    if (reserved)
      diagnostics.report(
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
    values: wellNamed(diagnostics, name, allowed, remedy),
  };
}
