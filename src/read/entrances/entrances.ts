import type { GuardedFolders } from '../../../authorizer/folders.js';
import type { Class } from '../../../core/language/classes.js';
import { lineageOf } from '../../../core/language/classes.js';
import { itemAt } from '../../../core/language/invariants.js';
import { hasProcess } from '../../../core/marks/marks.js';
import type { FieldModel, LoaderModel, MarkRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { EntranceModel, ObjectModel, PartModel } from '../../../core/model/model.js';
import { hasOutputFields } from '../../../core/model/model.js';
import type { ClassInfo } from '../classes/class-info.js';
import { merged } from '../classes/class-marks.js';
import { folderOf } from '../classes/source-module.js';
import type { TableDraft } from '../tables/table-draft.js';
import type { Mapping } from '../types/mapping.js';
import type { Refuse } from './field-sets.js';
import { spelled } from './field-sets.js';

/** All that is needed to say how a type's rows are found, and who may ask. */
export interface Entering extends Mapping {
  readonly folders: GuardedFolders;
  readonly loaders: readonly LoaderModel[];
  readonly tables: readonly TableDraft[];
}

export interface Entered {
  readonly type: ObjectModel;
  readonly info: ClassInfo;
  readonly ref: MarkRef;
  readonly refuse: Refuse;
}

/** The types of the schema that have a class, each with that. */
export function typesWithClasses({ types, classes }: Mapping): [ObjectModel, ClassInfo][] {
  return types.list().flatMap((type) => {
    const info = hasOutputFields(type) ? itemAt(classes.all, type.class) : undefined;
    return info && hasOutputFields(type) ? [[type, info] as [ObjectModel, ClassInfo]] : [];
  });
}

/** The position of the class's own loader for this key, or else of its nearest parent's. */
export function loaderFor(
  { loaders, classes }: Entering,
  info: ClassInfo,
  key: string | undefined,
): number | undefined {
  const serves = (type: Class) => (loader: LoaderModel) =>
    classes.all[loader.loads]?.runtime === type && (loader.key === undefined ? undefined : spelled(loader.key)) === key;
  return lineageOf(info.runtime)
    .reverse()
    .map((type) => loaders.findIndex(serves(type)))
    .find((position) => position >= 0);
}

/** The class's table or its loader. Undefined once it is reported that it has neither. */
export function ownFinder(
  known: Entering,
  { info, refuse }: Entered,
  { key, within }: Pick<EntranceModel, 'key' | 'within'>,
): EntranceModel['finder'] | undefined {
  const table = known.tables.find((each) => each.info === info);
  if (!table) {
    const loader = loaderFor(known, info, undefined);
    const remedy =
      'Put @Loader on a method that returns a list of it. A type of another subgraph takes @Key(fields, { stub: true }).';
    return loader === undefined ? refuse('has no loader to find its rows', remedy) : { kind: 'loader', loader };
  }
  const members = [...key, within ?? []].flat().map(({ member }) => member);
  const isUnique = [table.key, ...table.unique].some(
    (list) => list.length > 0 && list.every((member) => members.includes(member)),
  );
  if (isUnique && members.every((member) => table.columns.has(member))) return { kind: 'table', table: table.id };
  return refuse(
    `is found by ${members.join(' and ')}, which are no unique columns of its table`,
    'Name columns that are its key or unique, or serve a @Key with @Loader({ key }).',
  );
}

/** A way in is a root field of the folder that declares its loader, or else its class. */
export function guardedField(
  known: Entering,
  { type, info, ref, refuse }: Entered,
  name: string,
  finder: EntranceModel['finder'],
): FieldModel | undefined {
  const { classes, folders, loaders, uses } = known;
  const holder = finder.kind === 'loader' ? itemAt(classes.all, loaders[finder.loader]?.class) : undefined;
  const home = holder?.home ?? info.home;
  if (!home)
    return refuse(
      'stands outside the model, where no authorizer guards it',
      'Move its class or its loader into the model.',
    );
  const behind = [...type.origins.flatMap((id) => classes.all[id] ?? []), info, holder ?? []].flat();
  return {
    name,
    at: (holder ?? info).at,
    type: { kind: 'named', name: type.name, nullable: 'either' },
    wrappers: uses.wrappersOf(merged(behind.map(({ marks }) => marks.onClass)), []),
    source: {
      kind: 'root',
      class: info.id,
      member: name,
      static: true,
      parameters: [],
      authorizer: folders.guardOf(folderOf(home)),
      mark: ref,
    },
  };
}

/** A caller who may send a value learns whether a row has it, and a global id shows it. No wrapper would be asked. */
export function refuseWrapped(
  { classes, types }: Entering,
  { type, info, refuse }: Entered,
  parts: readonly PartModel[],
): boolean {
  const behind = [...type.origins.flatMap((id) => classes.all[id] ?? []), info];
  const isWrapped = ({ member }: PartModel): boolean =>
    behind.some(({ marks }) => marks.around(member, false).some(({ mark }) => hasProcess(mark)));
  const leadsToWrapped = ({ type: ref, parts: below = [] }: PartModel): boolean => {
    const inner = types.get(innermost(ref).name);
    const fields = inner && hasOutputFields(inner) ? inner.fields : [];
    return below.some(
      (part) => fields.some(({ name, wrappers }) => name === part.name && wrappers) || leadsToWrapped(part),
    );
  };
  const guarded = parts.find((part) => isWrapped(part) || leadsToWrapped(part));
  if (guarded)
    refuse(`names ${guarded.name}, whose wrapper it would go around`, 'Find the row by members that have none.');
  return guarded !== undefined;
}
