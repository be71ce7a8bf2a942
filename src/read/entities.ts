import type { NamedRef } from '../../core/model.js';
import { problems } from '../../core/problems.js';
import type { ClassInfo } from './class-table.js';
import type { Shape } from './classify.js';
import { readInput } from './inputs.js';
import { withInputSuffix } from './naming.js';
import { readObject } from './objects.js';
import type { Reader } from './reader.js';
import { scalarClassRef } from './scalars.js';
import { streamedBy } from './streams.js';
import { nameAt, typeArgumentsOf } from './type-names.js';
import { type Direction, orHide, refuse } from './type-refs.js';
import { REPORTED, type Site } from './type-table.js';

/** Every entity and scalar class that the tree exports is in the schema, whether or not a field returns it. */
export async function declareEntities(reader: Reader, infos: readonly ClassInfo[]): Promise<void> {
  for (const info of infos) {
    // A generic class is no type until it is given arguments.
    if (typeArgumentsOf(reader, info.type).length > 0) continue;
    const site = { label: info.name, at: info.at, hint: info.name };
    const shape = { kind: 'class', type: info.type, symbol: info.symbol } as const;
    const role = info.marks.ownOnClass('entity')?.as;
    if (role === 'type' || role === 'both' || info.marks.ownOnClass('scalar'))
      await classRef(reader, shape, site, 'output');
    if ((role === 'input' || role === 'both') && !info.abstract) await classRef(reader, shape, site, 'input');
  }
}

/** A class as a type: an entity, or a `@Scalar`. */
export async function classRef(
  reader: Reader,
  { type, symbol }: Extract<Shape, { kind: 'class' }>,
  site: Site,
  direction: Direction,
): Promise<NamedRef> {
  const info = await reader.classes.lookUp(symbol, site.at);
  if (info === 'failed') return REPORTED;
  if (info !== 'unmarked' && info.marks.ownOnClass('scalar')) return scalarClassRef(reader, info, site);

  const role = info === 'unmarked' ? undefined : info.marks.ownOnClass('entity')?.as;
  if (info === 'unmarked' || !role) {
    if (streamedBy(reader, type)) return refuse(reader, site, 'a stream', 'Return it from a @Subscription method.');
    const remedy =
      direction === 'input'
        ? 'Make it an input with @Entity, or inject it with @Context'
        : 'Add @Entity to it, or show it as another type with a @Converter';
    reader.report(
      site.at,
      problems['not-an-entity'](site.label, info === 'unmarked' ? symbol.name : info.name, orHide(site, remedy)),
    );
    return REPORTED;
  }
  if (role === (direction === 'input' ? 'type' : 'input')) {
    reader.report(site.at, problems[direction === 'input' ? 'not-an-input' : 'not-an-output'](site.label, info.name));
    return REPORTED;
  }
  if (direction === 'output' && info.runtime.prototype instanceof Error) {
    const self = { ...site, label: info.name, at: reader.locateForUser(info.node, site.at) };
    return refuse(reader, self, 'an Error', 'An Error is reported and never shown as data, so do not extend Error.');
  }
  if (direction === 'input' && info.abstract) {
    reader.report(
      site.at,
      problems['unconstructable-input'](info.name, 'it is abstract', 'Take a concrete class, or a union of them.'),
    );
    return REPORTED;
  }

  const named = await nameAt(reader, reader.classifier.of(type), site);
  const at = reader.locateForUser(info.node, site.at);
  const subject = { type, info, declaration: info.node };
  if (direction === 'output')
    return reader.types.declare({ ...named, at, read: (self) => readObject(reader, subject, self) }, site);
  const name = role === 'input' ? named.name : withInputSuffix(named.name);
  const identity = `input ${named.identity}`;
  return reader.types.declare({ ...named, name, identity, at, read: (self) => readInput(reader, subject, self) }, site);
}
