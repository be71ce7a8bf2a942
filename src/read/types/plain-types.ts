import { isTypeAliasDeclaration, isTypeReferenceNode } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { Location } from '../../../core/diagnostics/location.js';
import { problems } from '../../../core/diagnostics/problems.js';
import type { NamedRef } from '../../../core/model/field-model.js';
import { insideReadonly } from '../checker/containers.js';
import { hasDocTag } from '../checker/docs.js';
import { isLibrarys } from '../checker/heritage.js';
import { descendants } from '../checker/syntax.js';
import { originsOf } from '../classes/origins.js';
import { entitiesOfRow, rowEntities } from '../classes/rows.js';
import { classRef } from './entities.js';
import { readInput } from './inputs/inputs.js';
import type { Mapping } from './mapping.js';
import { withInputSuffix } from './naming.js';
import { readObject } from './objects.js';
import type { Site } from './site.js';
import { type Direction, orHide, refuse } from './site.js';
import type { TypeName } from './type-names.js';
import { nameAt } from './type-names.js';

/** An object type that is no class: an interface, an ORM row, `z.infer`, `Pick`, or an unnamed literal. */
export async function plainRef(mapping: Mapping, type: Type, site: Site, direction: Direction): Promise<NamedRef> {
  const whole = insideReadonly(mapping, type);
  if (whole?.kind === 'class') return classRef(mapping, whole, site, direction);
  if (whole?.kind === 'object') return plainRef(mapping, whole.type, site, direction);
  if (type.getProperties().length === 0) {
    return refuse(
      mapping.diagnostics,
      site,
      'an object type without members',
      orHide(site, 'Declare its members or use Json'),
    );
  }
  const named = await nameOfPlain(mapping, type, site);
  const [entity, rival] =
    direction === 'output' && !hasDocTag(named.declaration, 'unrestricted')
      ? entitiesOfRow(mapping, rowEntities(mapping.classes.withRows), type, 'same')
      : [];
  if (entity && rival)
    return refuse(
      mapping.diagnostics,
      site,
      `the row of both ${entity.name} and ${rival.name}`,
      'Declare which of them it is.',
    );
  if (entity) return classRef(mapping, { kind: 'class', type: entity.type, symbol: entity.symbol }, site, direction);

  const at = mapping.places.locateForUser(named.declaration, entranceOf(mapping, type, site, direction));
  const subject = { type, declaration: named.declaration, written: site.node };
  if (direction === 'output')
    return mapping.types.declare({ ...named, at, read: (self) => readObject(mapping, subject, self) }, site);
  const request = { ...named, name: withInputSuffix(named.name), identity: `input ${named.identity}`, at };
  return mapping.types.declare({ ...request, read: (self) => readInput(mapping, subject, self) }, site);
}

/** An alias also names its type where nobody wrote it. An `@unrestricted` one must not take a row's guards from those places. */
async function nameOfPlain(mapping: Mapping, type: Type, site: Site): Promise<TypeName> {
  const named = await nameAt(mapping, mapping.classifier.of(type), site);
  const { declaration } = named;
  if (!declaration || !isTypeAliasDeclaration(declaration) || !hasDocTag(declaration, 'unrestricted')) return named;
  const written = site.node ? descendants(site.node, isTypeReferenceNode) : [];
  const isWritten = written.some(({ typeName }) => typeName.getText() === declaration.name.text);
  const isRow = !isWritten && (await originsOf(mapping, { type })).some(({ row }) => row);
  return isRow ? { name: site.hint, identity: String(type.id), derived: true } : named;
}

/** Where to report what is wrong inside a type. All that is wrong inside a library's is one problem, of the user's member. */
function entranceOf({ diagnostics, checker }: Mapping, type: Type, site: Site, direction: Direction): Location {
  if (!type.getProperties().some(isLibrarys)) return site.at;
  const remedy = direction === 'input' ? 'Take a type of your own' : 'Show it as another type with a @Converter';
  return diagnostics.together(site.at, (count) =>
    problems['unmappable-type'](
      site.label,
      `${site.node?.getText() ?? checker.typeToString(type)}, a library's type with ${count} faults inside`,
      orHide(site, remedy),
    ),
  );
}
