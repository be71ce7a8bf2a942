import { isData, isObject } from '../../../core/language/classes.js';

/** Whether a schema of zod or valibot hands a whole list to the user's code, which may then reorder it. */
export function transformsLists(schema: unknown): boolean {
  const seen = [new Set<unknown>(), new Set<unknown>()] as const;
  const visit = (part: unknown, isTransformed: boolean): boolean => {
    const visited = seen[isTransformed ? 1 : 0];
    if (!isObject(part) || visited.has(part) || visited.size > 1000) return false;
    visited.add(part);
    const definition = isObject(part._def) ? part._def : isObject(part.def) ? part.def : part;
    const { type, typeName, effect, pipe, shape } = definition;
    const transforms =
      isTransformed ||
      type === 'pipe' ||
      (isObject(effect) && effect.type !== 'refinement') ||
      (Array.isArray(pipe) && pipe.some((step) => step.kind === 'transformation'));
    if (transforms && (type === 'array' || typeName === 'ZodArray')) return true;
    const parts = [...Object.values(definition), typeof shape === 'function' ? shape() : undefined];
    return isData(definition) && parts.some((each) => visit(each, transforms));
  };
  return visit(schema, false);
}
