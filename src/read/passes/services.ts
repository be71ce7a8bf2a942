import { lineageOf } from '../../../core/language/classes.js';
import type { ClassInfo } from '../classes/class-info.js';
import { nearest } from '../classes/class-marks.js';
import type { Mapping } from '../types/mapping.js';

/** Whether the build can make one instance of a class, to call its loaders, converters and extensions on. */
export function canBeService({ abstract, marks }: ClassInfo): boolean {
  return !abstract && !(['entity', 'context', 'scalar'] as const).some((kind) => nearest(marks.onClass, kind));
}

/** Whether such a class of the tree is behind no type, as a parent or an origin. Its `@Field` methods then extend others. */
export function isService({ classes, types }: Pick<Mapping, 'classes' | 'types'>, info: ClassInfo): boolean {
  return info.home !== undefined && canBeService(info) && !isBehindType({ classes, types }, info);
}

export function isBehindType({ classes, types }: Pick<Mapping, 'classes' | 'types'>, info: ClassInfo): boolean {
  const origins = new Set(types.list().flatMap((type) => ('origins' in type ? type.origins : [])));
  return classes.all.some(
    ({ id, marks, runtime }) =>
      (origins.has(id) || marks.ownOnClass('entity')) && lineageOf(runtime).includes(info.runtime),
  );
}
