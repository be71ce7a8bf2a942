import type { Type } from 'typescript/sync';
import { TypeFlags } from 'typescript/sync';
import type { ParameterModel } from '../../../../core/model/field-model.js';
import { insideReadonly } from '../../checker/containers.js';
import { isPrimitive } from '../../checker/primitives.js';
import { nearest } from '../../classes/class-marks.js';
import type { Declarations } from '../../classes/declarations.js';
import type { Site } from '../site.js';
import { tableClassOf } from '../table-classes.js';

/** What the parameter gets, if it is no argument. */
export async function injectionOf(known: Declarations, type: Type, method: Site): Promise<ParameterModel | undefined> {
  const { parts, nullable, promise } = known.classifier.of(type);
  const [first] = parts;
  if (!first || promise || first.flags & TypeFlags.Any) return undefined;
  if (isPrimitive(first))
    return parts.every((part) => known.brands.of(part) === 'Context') ? { kind: 'context' } : undefined;
  if (parts.length === 1 && isResolveInfo(first)) return { kind: 'info' };
  if (parts.length === 1 && known.brands.of(first) === 'Database') return { kind: 'database' };
  const stored = parts.length === 1 ? known.classifier.argumentOfOurs(first, 'Repository') : undefined;
  if (stored) {
    const table = await tableClassOf(known, stored, method, 'Repository');
    return table ? { kind: 'repository', class: table.id } : { kind: 'context' };
  }
  const shape = parts.length === 1 ? (insideReadonly(known, first) ?? known.classifier.of(first).shape) : undefined;
  const symbol = shape?.kind === 'class' ? shape.symbol : undefined;
  const info = symbol && (await known.classes.lookUp(symbol, method.at));
  // The build fails anyway, and a class that did not load may well have been a context.
  if (info === 'failed') return { kind: 'context' };
  if (typeof info === 'object' && nearest(info.marks.onClass, 'context'))
    return { kind: 'provided', class: info.id, optional: nullable };
  if (parts.every((part) => known.brands.of(part) === 'Context')) return { kind: 'context' };
  return parts.length === 1 && known.brands.of(first) === 'Environment' ? { kind: 'environment' } : undefined;
}

function isResolveInfo(type: Type): boolean {
  return type.getSymbol()?.name === 'GraphQLResolveInfo' && type.getProperty('fieldNodes') !== undefined;
}
