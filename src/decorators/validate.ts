import type { StandardSchemaV1 } from '@standard-schema/spec';
import { decorator, type OnAny } from '../../core/marks/decorator.js';

/**
 * Checks an input class, an input property or an argument against a Standard Schema, such as one of zod, valibot or
 * arktype. A failure is one `BAD_USER_INPUT` error that lists every issue.
 */
export function Validate(schema: StandardSchemaV1): OnAny {
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw new TypeError('@Validate needs a Standard Schema, such as z.string().min(1)');
  }
  return decorator({ kind: 'validate', schema });
}
