import type { Location } from '../../../core/diagnostics/location.js';
import type { FieldModel, TypeRef } from '../../../core/model/field-model.js';
import type { ObjectModel, PartModel } from '../../../core/model/model.js';
import type { ClassInfo } from '../classes/class-info.js';
import { waysInto } from '../classes/class-info.js';
import { merged, nearest } from '../classes/class-marks.js';
import { guardedField, ownFinder, refuseWrapped, typesWithClasses } from '../entrances/entrances.js';
import type { Refuse } from '../entrances/field-sets.js';
import { refusing } from '../entrances/field-sets.js';
import { generate, listOf, named } from '../tables/generated-types.js';
import type { Draft } from './draft.js';
/** Makes each `@RelayNode` a `Node` with a global `id`, and a way in through `node` and `nodes`. */
export function readNodes(draft: Draft): void {
  let first: Location | undefined;
  for (const [type, info] of typesWithClasses(draft)) {
    const found = waysInto(info, 'relayNode').at(-1);
    if (!found) continue;
    first ??= info.at;
    const refuse = refusing(draft, `@RelayNode on ${info.name}`, info.at);
    const tenant = found.mark.settings.within;
    const id = partAt(draft, info, 'id', refuse);
    const part = tenant && partAt(draft, info, tenant.member, refuse);
    if (type.fields.some(({ name }) => name === 'id'))
      refuse(
        'needs the field id for the global id',
        "Hide the member with @GraphQLIgnore, or rename it: @GraphQLName('databaseId').",
      );
    else if (id && (part || !tenant)) {
      const within = part && tenant && { ...part, argument: tenant.argument };
      const behind = [...type.origins.flatMap((origin) => draft.classes.all[origin] ?? []), info];
      const source = { kind: 'globalId', member: '', type: type.name, within: within?.member } as const;
      const wrappers = draft.uses.wrappersOf(merged(behind.map(({ marks }) => marks.onClass)), []);
      draft.types.set({
        ...type,
        interfaces: [...type.interfaces, NODE],
        fields: [{ name: 'id', at: info.at, type: named('ID'), source, wrappers }, ...type.fields],
      });
      const entered = { type, info, ref: found.ref, refuse };
      const isOpen = !refuseWrapped(draft, entered, within ? [id, within] : [id]);
      const finder = isOpen && type.kind === 'object' ? ownFinder(draft, entered, { key: [id], within }) : undefined;
      const field = finder && guardedField(draft, entered, 'node', finder);
      if (finder && field) draft.entrances.push({ via: 'node', type: type.name, field, key: [id], within, finder });
    }
  }
  if (first) addRootFields(draft, first);
}

const NODE = 'Node';

/** A member as a part of the global id, whether or not it is a field. */
function partAt(
  { symbols, classifier, tables }: Draft,
  info: ClassInfo,
  member: string,
  refuse: Refuse,
): PartModel | undefined {
  const declared = symbols.ofMember(info.type, member);
  const shape = declared && classifier.of(declared).shape;
  // A table's foreign key need not be declared.
  const name = shape
    ? shape.kind === 'scalar' && shape.name
    : tables.find((table) => table.info === info)?.columns.get(member)?.model.kind;
  const isId = !declared || nearest(info.marks.around(member, false), 'id') !== undefined;
  if (name === 'String' || name === 'ID' || name === 'BigInt') return { name: member, member, type: named(name) };
  if (name === 'Int' || name === 'Float')
    return { name: member, member, type: { ...named(isId ? 'ID' : name), numeric: true } };
  return refuse(
    `needs a member ${member} that holds text or a whole number`,
    'Declare one, or for a Ref name the member that holds its key.',
  );
}

function addRootFields({ types, roots }: Draft, at: Location): void {
  const id: FieldModel = { name: 'id', at, type: named('ID'), source: { kind: 'globalId', member: '', type: NODE } };
  const model: ObjectModel = {
    kind: 'interface',
    name: NODE,
    at,
    origins: [],
    interfaces: [],
    fields: [id],
    isEntered: true,
  };
  if (generate(types, NODE, 'node', at, () => model).name !== NODE) return;
  types.set(model);
  const node = { ...named(NODE), nullable: 'either' } as const;
  const field = (
    member: 'node' | 'nodes',
    description: string,
    type: TypeRef,
    name: string,
    argument: TypeRef,
  ): FieldModel => ({
    name: member,
    at,
    description,
    type,
    source: { kind: 'entrances', member, parameters: [{ kind: 'argument', name, at, type: argument }] },
  });
  roots.query.push(
    field('node', 'The object with this global id, or null.', node, 'id', named('ID')),
    field('nodes', 'The object for each global id, in order, or null.', listOf(node), 'ids', listOf(named('ID'))),
  );
}
