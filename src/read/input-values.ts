import type { Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { InputValueModel } from '../../core/model.js';
import type { FoundMark } from './class-marks.js';
import { constantOf } from './defaults.js';
import { directivesAt } from './directives.js';
import { docsOf } from './docs.js';
import type { Reader } from './reader.js';
import { partsOf } from './syntax.js';
import { typeRef } from './type-refs.js';
import type { Site } from './type-table.js';
import { validatorsIn } from './validators.js';

/** An argument or an input field, as the code declares it. */
export interface DeclaredValue {
  readonly name: string;
  readonly type: Type;
  readonly node?: Node;
  readonly marks: readonly FoundMark[];
  readonly site: Site;
  readonly location: 'ARGUMENT_DEFINITION' | 'INPUT_FIELD_DEFINITION';
  /** The initializer in `node` is not the one that will run, so it must not be shown as the default. */
  readonly overridden?: boolean;
}

export async function readInputValue(reader: Reader, declared: DeclaredValue): Promise<InputValueModel> {
  const { name, node, site } = declared;
  const initializer = node && partsOf(node).initializer;
  const constant =
    initializer && !declared.overridden ? await constantOf(reader, initializer, declared.type) : undefined;
  const type = await typeRef(reader, declared.type, site, 'input');
  const { description, deprecation } = docsOf(node);
  return {
    name,
    at: site.at,
    type,
    description,
    // GraphQL forbids deprecating what a client must still send.
    deprecation: type.nullable || initializer ? deprecation : undefined,
    directives: directivesAt(reader, declared.marks, declared.location),
    validators: validatorsIn(reader, declared.marks),
    default: constant,
    computed: initializer && constant === undefined ? true : undefined,
  };
}
