import { Kind, type ValueNode, versionInfo } from 'graphql';
import type { FieldModel, InputValueModel } from '../../../core/model/field-model.js';
import { argumentsOf, innermost } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { Fetch } from '../../../core/request/environment.js';
import { badUserInput } from '../../../core/request/request-errors.js';
import { someInput } from './reachable.js';

/**
 * graphql leaves out a field whose variable was not sent, and a filter without that part matches more rows. That suits a
 * query's optional filters. In a mutation it is refused.
 */
export function withWholeFilters(linked: LinkedModel, field: FieldModel, fetch: Fetch): Fetch {
  const args = argumentsOf(field);
  if (!someInput(linked, args, 'filters')) return fetch;
  return (env) => {
    const { fieldNodes, variableValues } = env.info;
    const sent: object = Object(versionInfo.major >= 17 ? Reflect.get(variableValues, 'coerced') : variableValues);
    const visit = (slots: readonly InputValueModel[], name: string, node: ValueNode, isInFilter: boolean): void => {
      if (node.kind === Kind.VARIABLE && isInFilter && !Object.hasOwn(sent, node.name.value))
        throw badUserInput(
          `The variable $${node.name.value} is a part of a filter in a mutation, and was not sent. Send it, or leave that part out.`,
        );
      if (node.kind === Kind.LIST) for (const item of node.values) visit(slots, name, item, isInFilter);
      const slot = slots.find((each) => each.name === name);
      const type = slot && linked.type(innermost(slot.type).name);
      if (node.kind !== Kind.OBJECT || (type?.kind !== 'input' && type?.kind !== 'oneOf')) return;
      for (const part of node.fields)
        visit(type.fields, part.name.value, part.value, type.kind === 'input' && type.filters !== undefined);
    };
    for (const { name, value } of fieldNodes[0]?.arguments ?? []) visit(args, name.value, value, false);
    return fetch(env);
  };
}
