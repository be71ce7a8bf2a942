import type { GeneratedModel } from '../../../core/model/table-model.js';
/** Where the rows are in the arguments of a generated write, so that an error can say which row and which members it is about. */
export interface Form {
  readonly isBulk: boolean;
  /** How many steps of a path lead to a row's input. */
  readonly depth: number;
}

export function formOf({ action, bulk }: GeneratedModel): Form | undefined {
  if (action !== 'create' && action !== 'update' && action !== 'upsert') return undefined;
  return { isBulk: bulk === true, depth: !bulk ? 1 : action === 'update' ? 3 : 2 };
}
