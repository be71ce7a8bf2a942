import type { Type } from 'typescript/sync';
import type { NamedRef } from '../../core/model.js';
import type { Shape } from './classify.js';
import { classRef } from './entities.js';
import { readInput } from './inputs.js';
import { withInputSuffix } from './naming.js';
import { readObject } from './objects.js';
import type { Reader } from './reader.js';
import { nameAt } from './type-names.js';
import { type Direction, orHide, refuse } from './type-refs.js';
import type { Site } from './type-table.js';

/** An object type that is no class: an interface, an ORM row, `z.infer`, `Pick`, or an unnamed literal. */
export async function plainRef(reader: Reader, type: Type, site: Site, direction: Direction): Promise<NamedRef> {
  const whole = insideReadonly(reader, type);
  if (whole?.kind === 'class') return classRef(reader, whole, site, direction);
  if (whole?.kind === 'object') return plainRef(reader, whole.type, site, direction);
  if (type.getProperties().length === 0) {
    return refuse(reader, site, 'an object type without members', orHide(site, 'Declare its members or use Json'));
  }
  const named = await nameAt(reader, reader.classifier.of(type), site);
  const at = reader.locateForUser(named.declaration, site.at);
  const subject = { type, declaration: named.declaration, written: site.node };
  if (direction === 'output')
    return reader.types.declare({ ...named, at, read: (self) => readObject(reader, subject, self) }, site);
  const request = { ...named, name: withInputSuffix(named.name), identity: `input ${named.identity}`, at };
  return reader.types.declare({ ...request, read: (self) => readInput(reader, subject, self) }, site);
}

/** `Readonly<Ticket>` is a `Ticket` to any client. */
export function insideReadonly(reader: Reader, type: Type): Shape | undefined {
  const alias = type.getAliasSymbol();
  const [inner] = alias?.name === 'Readonly' && reader.isBuiltIn(alias) ? type.getAliasTypeArguments() : [];
  return inner && reader.classifier.of(inner).shape;
}
