import type { Type } from 'typescript/sync';
import { problems } from '../../../core/diagnostics/problems.js';
import type { Questions } from '../checker/questions.js';
import type { Peeled } from '../checker/shapes.js';
import type { ClassInfo } from '../classes/class-info.js';
import { typeNameOf } from '../classes/class-info.js';
import type { Declarations } from '../classes/declarations.js';
import type { Site } from './site.js';

/** `T`, for `Where<T>`. */
export function filteredBy({ symbols }: Pick<Questions, 'symbols'>, { parts }: Peeled): Type | undefined {
  const condition = parts.length === 3 ? parts.find((part) => part.isIntersectionType()) : undefined;
  return condition && symbols.ofMember(condition, '__graphqlWhere')?.getNonNullableType();
}

export function whereNameOf(info: ClassInfo): string {
  return `${typeNameOf(info)}Where`;
}

export function hasTable(info: ClassInfo): boolean {
  return info.marks.ownOnClass('table') !== undefined;
}

/** The class in `Where<T>` or `Repository<T>`. Undefined once it is reported that it has no table. */
export async function tableClassOf(
  { classes, checker, diagnostics }: Pick<Declarations, 'classes' | 'checker' | 'diagnostics'>,
  type: Type,
  site: Site,
  generic: string,
): Promise<ClassInfo | undefined> {
  const info = await classes.ofType(type);
  if (info && hasTable(info)) return info;
  const name = checker.typeToString(type);
  diagnostics.report(
    site.at,
    problems['invalid-table'](
      site.label,
      `takes a ${generic} of ${name}, which has no table`,
      info ? `Add @Table to ${name}.` : 'Name the class that has @Table itself.',
    ),
  );
  return undefined;
}
