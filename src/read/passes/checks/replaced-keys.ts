import { problems } from '../../../../core/diagnostics/problems.js';
import { hasOutputFields } from '../../../../core/model/model.js';
import { typeNameOf } from '../../classes/class-info.js';
import type { Draft } from '../draft.js';

/** Warns of a `keyof` that holds an overridden member, since a method is likely to read the stored value by it. */
export function checkReplacedKeys({ namedKeys, types, warnings }: Draft): void {
  for (const { owner, classes, key } of namedKeys) {
    const shown = classes.flatMap((info) => types.get(typeNameOf(info)) ?? []).filter(hasOutputFields);
    if (shown.some(({ fields }) => fields.some(({ replaces }) => replaces === key)))
      warnings.push({ at: owner.at, isNewer: true, ...problems['unguarded-key'](owner.name, key, true) });
  }
}
