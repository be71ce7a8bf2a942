import { typeArgumentsOf } from '../checker/heritage.js';
import { classRef } from '../types/entities.js';
import type { Draft } from './draft.js';

/** Every entity and scalar class that the tree exports is in the schema, whether or not a field returns it. */
export async function declareEntities(draft: Draft): Promise<void> {
  for (const info of draft.exported) {
    // A generic class is no type until it is given arguments.
    if (typeArgumentsOf(draft.checker, info.type).length > 0) continue;
    const site = { label: info.name, at: info.at, hint: info.name };
    const shape = { kind: 'class', type: info.type, symbol: info.symbol } as const;
    const role = info.marks.ownOnClass('entity')?.as;
    if (role === 'type' || role === 'both' || info.marks.ownOnClass('scalar'))
      await classRef(draft, shape, site, 'output');
    if ((role === 'input' || role === 'both') && !info.abstract) await classRef(draft, shape, site, 'input');
  }
}
