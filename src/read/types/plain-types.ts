import type { Type } from 'typescript/sync';
import type { NamedRef } from '../../../core/model.js';
import { insideReadonly } from '../checker/containers.js';
import { classRef } from './entities.js';
import { readInput } from './inputs.js';
import type { Mapping } from './mapping.js';
import { withInputSuffix } from './naming.js';
import { readObject } from './objects.js';
import type { Site } from './site.js';
import { type Direction, orHide, refuse } from './site.js';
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
  const named = await nameAt(mapping, mapping.classifier.of(type), site);
  const at = mapping.places.locateForUser(named.declaration, site.at);
  const subject = { type, declaration: named.declaration, written: site.node };
  if (direction === 'output')
    return mapping.types.declare({ ...named, at, read: (self) => readObject(mapping, subject, self) }, site);
  const request = { ...named, name: withInputSuffix(named.name), identity: `input ${named.identity}`, at };
  return mapping.types.declare({ ...request, read: (self) => readInput(mapping, subject, self) }, site);
}
