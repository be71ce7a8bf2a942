import type { Within } from '../../../core/marks/entrance-options.js';
import type { FieldModel, MarkRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { EntranceModel, ObjectModel, PartModel } from '../../../core/model/model.js';
import { hasOutputFields } from '../../../core/model/model.js';
import { waysInto } from '../classes/class-info.js';
import { guardedField, loaderFor, ownFinder, refuseWrapped, typesWithClasses } from '../entrances/entrances.js';
import type { Refuse } from '../entrances/field-sets.js';
import { partOf, partsIn, refusing, selectionsIn, spelled, usesOf } from '../entrances/field-sets.js';
import { hasTable } from '../types/table-classes.js';
import type { Draft } from './draft.js';

/** Each `@Key` as a way in through `_entities`. It also checks the field sets of `@Requires` and `@Provides`. */
export function readKeys(draft: Draft): void {
  const served = new Set<number>();
  for (const [type, info] of typesWithClasses(draft)) {
    const required = requiredIn(draft, type);
    const keys: NonNullable<ObjectModel['keys']>[number][] = [];
    let isOwnFinderTaken = false;
    for (const { mark, ref } of waysInto(info, 'key')) {
      const { fields, stub, resolvable } = mark.settings;
      const refuse = refusing(draft, `@Key('${fields}') of ${info.name}`, info.at);
      const key = partsIn(draft, type.name, fields, refuse);
      const within = key && mark.settings.within && withinOf(draft, type, mark.settings.within, refuse);
      if (!key || (mark.settings.within && !within)) continue;
      const whole = spelled(
        within && !key.some(({ name }) => name === within.name) ? `${fields}\n${within.name}` : fields,
      );
      // A subclass may repeat its parent's.
      if (keys.some((each) => each.fields === whole)) continue;
      keys.push({ fields: whole, resolvable: resolvable ? undefined : false });
      if (!resolvable) continue;

      const entered = { type, info, ref, refuse };
      if (refuseWrapped(draft, entered, [...key, ...(within ? [within] : [])])) continue;
      const loader = loaderFor(draft, info, spelled(fields)) ?? loaderFor(draft, info, whole);
      let finder: EntranceModel['finder'] | undefined;
      if (stub)
        finder =
          hasTable(info) || info.abstract
            ? refuse('is a stub, but of a table or an interface', 'Leave out stub.')
            : { kind: 'stub' };
      else if (loader !== undefined) finder = { kind: 'loader', loader };
      else if (isOwnFinderTaken)
        refuse(
          "is a further key, and the class's loader serves the first",
          `Add a method with @Loader({ key: '${fields}' }).`,
        );
      else {
        finder = ownFinder(draft, entered, { key, within });
        isOwnFinderTaken = finder?.kind === 'loader';
      }
      if (finder?.kind === 'loader') served.add(finder.loader);
      const field = finder && guardedField(draft, entered, '_entities', finder);
      if (finder && field) draft.entrances.push({ via: 'key', type: type.name, field, key, within, required, finder });
    }
    if (keys.length > 0) draft.types.set({ ...withOwnKeys(draft, type, keys), keys });
  }
  for (const [position, { key, class: id, member }] of draft.loaders.entries()) {
    const holder = draft.classes.all[id];
    if (key !== undefined && holder && !served.has(position) && !draft.diagnostics.has('invalid-key'))
      refusing(
        draft,
        `${holder.name}.${member}`,
        holder.at,
      )(
        `loads by '${key}', and no @Key of that class needs it`,
        'Spell the fields as the @Key does, and keep one loader for each.',
      );
  }
  checkImplementers(draft);
  checkProvided(draft);
}

/** In Federation 2 every subgraph resolves its keys, and composition fails on an external one. So those fields lose `@External`. */
function withOwnKeys(draft: Draft, type: ObjectModel, keys: NonNullable<ObjectModel['keys']>): ObjectModel {
  const named = keys
    .flatMap(({ fields }) => selectionsIn(fields)?.selections ?? [])
    .flatMap((node) => ('name' in node ? node.name.value : []));
  const isExternal = (ref: MarkRef): boolean => usesOf(draft, { directives: [ref] }, 'external').length > 0;
  const listed = (refs: readonly MarkRef[]): readonly MarkRef[] | undefined => (refs.length > 0 ? refs : undefined);
  const ofType = type.directives?.filter(isExternal) ?? [];
  const fields = type.fields.map((field): FieldModel => {
    const { name, directives = [] } = field;
    if (named.includes(name)) return { ...field, directives: listed(directives.filter((ref) => !isExternal(ref))) };
    return directives.some(isExternal) ? field : { ...field, directives: listed([...directives, ...ofType]) };
  });
  return { ...type, directives: listed(type.directives?.filter((ref) => !isExternal(ref)) ?? []), fields };
}

/** The gateway must be able to select it, so it is a field. */
function withinOf(
  draft: Draft,
  type: ObjectModel,
  { member, argument }: Within,
  refuse: Refuse,
): EntranceModel['within'] {
  const field =
    type.fields.find(({ source }) => source.member === member) ?? type.fields.find(({ name }) => name === member);
  const isData = field?.source.kind === 'property' || field?.source.kind === 'getter';
  const kind =
    field?.type.kind === 'named' && !field.type.converters && (draft.types.get(field.type.name)?.kind ?? 'plain');
  if (field && isData && (kind === 'plain' || kind === 'enum' || innermost(field.type).name === 'BigInt'))
    return { ...partOf(draft, type.name, field), argument };
  return refuse(
    `is within ${member}, which is no field that holds text or a number`,
    "Show the tenant's key as a field, with @Inaccessible if clients must not see it, and name that: { member, argument }.",
  );
}

function requiredIn(draft: Draft, type: ObjectModel): PartModel[] | undefined {
  const isExternal = ({ name }: PartModel): boolean =>
    [type, ...type.fields.filter((field) => field.name === name)].some(
      (element) => usesOf(draft, element, 'external').length > 0,
    );
  const parts = type.fields.flatMap((field) =>
    usesOf(draft, field, 'requires').flatMap(({ fields }) => {
      const refuse = refusing(draft, `@Requires on ${type.name}.${field.name}`, field.at);
      const named = partsIn(draft, type.name, String(fields), refuse) ?? [];
      const own = named.find((part) => !isExternal(part));
      return own
        ? (refuse(`names ${own.name}, which this subgraph owns`, 'Mark it @External, or leave it out.') ?? [])
        : named;
    }),
  );
  return parts.length > 0 ? joined(parts) : undefined;
}

/** Two field sets may select different fields of one object. */
function joined(parts: readonly PartModel[]): PartModel[] {
  return [...new Map(parts.map((part) => [part.name, part])).values()].map((part) =>
    part.parts
      ? { ...part, parts: joined(parts.flatMap((each) => (each.name === part.name ? (each.parts ?? []) : []))) }
      : part,
  );
}

/** An interface's key finds the rows of all that implement it, and must be no way around the guards of one. */
function checkImplementers(draft: Draft): void {
  const keyed = draft.entrances.filter(({ via }) => via === 'key');
  const guardsOf = ({ field: { source, wrappers = [] } }: EntranceModel): unknown[] => [
    'authorizer' in source && source.authorizer,
    ...wrappers.map(([id, index]) => draft.classes.all[id]?.marks.onClass.find(({ ref }) => ref[1] === index)?.mark),
  ];
  for (const own of keyed) {
    const type = draft.types.get(own.type);
    if (type?.kind !== 'object') continue;
    for (const above of keyed.filter((each) => type.interfaces.includes(each.type))) {
      if (guardsOf(own).every((guard) => guardsOf(above).includes(guard))) continue;
      refusing(
        draft,
        type.name,
        type.at,
      )(
        `has an authorizer or a wrapper on its way in, which the @Key of ${above.type} would go around`,
        `Guard ${above.type} alike, or move @Key from there to each subclass.`,
      );
    }
  }
}

function checkProvided(draft: Draft): void {
  const fields = [
    ...Object.values(draft.roots).flat(),
    ...draft.types.list().flatMap((type) => (hasOutputFields(type) ? type.fields : [])),
  ];
  for (const field of fields)
    for (const use of usesOf(draft, field, 'provides'))
      partsIn(
        draft,
        innermost(field.type).name,
        String(use.fields),
        refusing(draft, `@Provides on ${field.name}`, field.at),
        false,
      );
}
