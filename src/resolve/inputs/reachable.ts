import type { InputValueModel, TypeRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';

type Trait = 'converters' | 'filters' | 'validators' | 'writeGuards' | 'converters';

/** The inputs that are known not to lead to a trait. Those of related tables all lead to each other, so each field would walk them all. */
const LACKING = new WeakMap<LinkedModel, Record<Trait, Set<string>>>();

/** Whether one of these values has the trait, or an input type or field that they lead to. */
export function someInput(linked: LinkedModel, values: readonly InputValueModel[], trait: Trait): boolean {
  const lacking = LACKING.get(linked) ?? {
    filters: new Set(),
    validators: new Set(),
    writeGuards: new Set(),
    converters: new Set(),
  };
  LACKING.set(linked, lacking);
  const seen = new Set<string>();
  const leadsToIt = (value: InputValueModel): boolean => {
    if (trait === 'converters' ? hasConverter(value.type) : trait in value) return true;
    const input = linked.type(innermost(value.type).name);
    if (input?.kind !== 'input' && input?.kind !== 'oneOf') return false;
    if (seen.has(input.name) || lacking[trait].has(input.name)) return false;
    seen.add(input.name);
    return trait in input || input.fields.some(leadsToIt);
  };
  if (values.some(leadsToIt)) return true;
  for (const name of seen) lacking[trait].add(name);
  return false;
}

function hasConverter(ref: TypeRef): boolean {
  return ref.converters !== undefined || (ref.kind === 'list' && hasConverter(ref.of));
}
