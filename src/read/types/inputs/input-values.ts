import type { Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { InputValueModel } from '../../../../core/model/field-model.js';
import { docsOf } from '../../checker/docs.js';
import type { FoundMark } from '../../classes/class-marks.js';
import type { Mapping } from '../mapping.js';
import type { Site } from '../site.js';
import { typeRef } from '../type-refs.js';
import { constantOf } from './defaults.js';

/** An argument or an input field, as the code declares it. */
export interface DeclaredValue {
  readonly name: string;
  readonly type: Type;
  readonly node?: Node;
  /** What gives it a value when the client gives none. */
  readonly initializer?: Node;
  readonly marks: readonly FoundMark[];
  readonly site: Site;
  readonly location: 'ARGUMENT_DEFINITION' | 'INPUT_FIELD_DEFINITION';
  /** The initializer is not the one that will run, so it must not be shown as the default. */
  readonly overridden?: boolean;
}

export async function readInputValue(mapping: Mapping, declared: DeclaredValue): Promise<InputValueModel> {
  const { name, node, site, initializer } = declared;
  const constant =
    initializer && !declared.overridden ? await constantOf(mapping, initializer, declared.type) : undefined;
  const type = await typeRef(mapping, declared.type, site, 'input');
  const { description, deprecation } = docsOf(node);
  return {
    name,
    at: site.at,
    type,
    description,
    // GraphQL forbids deprecating what a client must still send.
    deprecation: type.nullable || initializer ? deprecation : undefined,
    directives: mapping.uses.directivesAt(declared.marks, declared.location),
    validators: mapping.uses.validatorsIn(declared.marks),
    writeGuards: mapping.uses.guardsIn(declared.marks),
    default: constant,
    computed: initializer && constant === undefined ? true : undefined,
  };
}
