import type { Mark } from '../../../core/marks/marks.js';
import type { ClassInfo } from '../classes/class-info.js';
import type { Mapping } from '../types/mapping.js';
import type { TypeTable } from '../types/type-table.js';

/** The marks that the user wrote for this model, and that must therefore have an effect in it. */
export function accountableMarks({ classes, types }: Pick<Mapping, 'classes' | 'types'>): [ClassInfo, Mark][] {
  return classes.all.flatMap((info) =>
    info.marks.own
      .filter(({ mark }) => info.home || (info.marks.ownOnClass('entity') && !mark.static && isExposed(types, info)))
      .map(({ mark }): [ClassInfo, Mark] => [info, mark]),
  );
}

function isExposed(types: TypeTable, info: ClassInfo): boolean {
  return types.list().some((type) => 'class' in type && type.class === info.id);
}
