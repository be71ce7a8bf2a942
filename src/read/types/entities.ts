import type { Symbol as TsSymbol } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import type { NamedRef } from '../../../core/model/field-model.js';
import { isLibrarys } from '../checker/heritage.js';
import type { Shape } from '../checker/shapes.js';
import { streamedBy } from '../checker/streams.js';
import { readInput } from './inputs/inputs.js';
import type { Mapping } from './mapping.js';
import { withInputSuffix } from './naming.js';
import { readObject } from './objects.js';
import { scalarClassRef } from './scalars.js';
import { type Direction, foreignRemedy, orHide, REPORTED, refuse, type Site } from './site.js';
import { nameAt } from './type-names.js';

/** A class as a type: an entity, or a `@Scalar`. */
export async function classRef(
  mapping: Mapping,
  { type, symbol }: Extract<Shape, { kind: 'class' }>,
  site: Site,
  direction: Direction,
): Promise<NamedRef> {
  const info = await mapping.classes.lookUp(symbol, site.at);
  if (info === 'failed') return REPORTED;
  if (info !== 'unmarked' && info.marks.ownOnClass('scalar')) return scalarClassRef(mapping, info, site);

  const role = info === 'unmarked' ? undefined : info.marks.ownOnClass('entity')?.as;
  if (info === 'unmarked' || !role) {
    if (streamedBy(mapping, type))
      return refuse(mapping.diagnostics, site, 'a stream', 'Return it from a @Subscription method.');
    const remedy = remedyFor(symbol, direction);
    mapping.diagnostics.report(
      site.at,
      problems['not-an-entity'](site.label, info === 'unmarked' ? symbol.name : info.name, orHide(site, remedy)),
    );
    return REPORTED;
  }
  if (role === (direction === 'input' ? 'type' : 'input')) {
    mapping.diagnostics.report(
      site.at,
      problems[direction === 'input' ? 'not-an-input' : 'not-an-output'](site.label, info.name),
    );
    return REPORTED;
  }
  if (direction === 'input' && info.abstract) {
    mapping.diagnostics.report(
      site.at,
      problems['unconstructable-input'](info.name, 'it is abstract', 'Take a concrete class, or a union of them.'),
    );
    return REPORTED;
  }

  const named = await nameAt(mapping, mapping.classifier.of(type), site);
  const at = mapping.places.locateForUser(info.node, site.at);
  const subject = { type, info, declaration: info.node };
  if (direction === 'output')
    return mapping.types.declare({ ...named, at, read: (self) => readObject(mapping, subject, self) }, site);
  const name = role === 'input' ? named.name : withInputSuffix(named.name);
  const identity = `input ${named.identity}`;
  return mapping.types.declare(
    { ...named, name, identity, at, read: (self) => readInput(mapping, subject, self) },
    site,
  );
}

function remedyFor(symbol: TsSymbol, direction: Direction): string {
  if (isLibrarys(symbol)) return foreignRemedy(symbol.name, direction);
  return direction === 'input'
    ? 'Make it an input with @Entity, or inject it with @Context'
    : 'Add @Entity to it, or show it as another type with a @Converter';
}
