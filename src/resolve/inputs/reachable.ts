import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { InputModel, InputValueModel, OneOfModel } from '../../../core/model/model.js';
import { innermost } from '../../../core/model/model.js';

/** Whether `test` holds for one of these values, or for an input type or field that they lead to. */
export function someInput(
  linked: LinkedModel,
  values: readonly InputValueModel[],
  test: (element: InputValueModel | InputModel | OneOfModel) => boolean,
  seen = new Set<string>(),
): boolean {
  return values.some((value) => {
    if (test(value)) return true;
    const input = linked.type(innermost(value.type).name);
    if ((input?.kind !== 'input' && input?.kind !== 'oneOf') || seen.has(input.name)) return false;
    return test(input) || someInput(linked, input.fields, test, seen.add(input.name));
  });
}
