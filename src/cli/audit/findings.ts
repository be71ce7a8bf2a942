import { admitsAll } from '../../../authorizer/authorizer.js';
import type { Location } from '../../../core/diagnostics/location.js';
import { compare } from '../../../core/language/compare.js';
import { present } from '../../../core/language/invariants.js';
import { isFederations } from '../../../core/model/federation-names.js';
import { argumentsOf, type ClassId, type FieldModel, innermost } from '../../../core/model/field-model.js';
import type { EntranceModel } from '../../../core/model/model.js';
import { hasOutputFields, OPERATIONS, ROOT_TYPE_NAMES } from '../../../core/model/model.js';
import type { Runtime } from '../../resolve/runtime.js';
import { streamOptionsOf } from '../../resolve/streams/subscription.js';
import { databaseTakers } from '../../schema/database-users.js';
import { GuardNames, type WrapperUse } from './names.js';
import type { AuditedTable } from './tables.js';
import { auditTables } from './tables.js';

export interface AuditedField {
  readonly coordinate: string;
  readonly wrappers: readonly WrapperUse[];
  /** The guards of each argument that has some. */
  readonly arguments: readonly (readonly [name: string, guards: readonly WrapperUse[]])[];
  /** Whether it takes the place of the entity's own field. */
  readonly overrides?: true;
  readonly at: Location;
  readonly note?: string;
  /** For `_entities` and `node`: the type that it finds, and by what. */
  readonly finds?: string;
}

export interface AuditedFolder {
  readonly id: ClassId;
  readonly folder: string;
  readonly authorizer: string;
  readonly isPublic: boolean;
  /** Its root fields and extension fields. */
  readonly fields: readonly AuditedField[];
}

export interface AuditedType {
  readonly name: string;
  readonly restrictions: readonly string[];
  readonly reachableFrom: readonly AuditedFolder[];
  /** Its own fields that have wrappers. */
  readonly members: readonly AuditedField[];
  /** Whether values are shown as it. An interface's are shown as one of its implementers. */
  readonly isConcrete: boolean;
}

export interface Findings {
  readonly folders: readonly AuditedFolder[];
  readonly types: readonly AuditedType[];
  readonly tables: readonly AuditedTable[];
  /** What takes a `Database`, and so can go around the rules. */
  readonly takingDatabase: readonly string[];
}

/** Who guards what, read from the Model, authorizers and rules that the schema's resolvers were made from. */
export function collectFindings(runtime: Runtime): Findings {
  const { model } = runtime.linked;
  const names = new GuardNames(runtime);
  const objects = model.types
    .filter(hasOutputFields)
    .filter(({ name, isEntered }) => !isEntered && !(model.subgraph && isFederations(name)));
  const roots = OPERATIONS.flatMap((operation) =>
    model.roots[operation].map((field) => [ROOT_TYPE_NAMES[operation], field] as const),
  );
  const entrances = new Map(model.entrances?.map((entrance) => [entrance.field, entrance]));
  roots.push(...[...entrances.keys()].map((field) => [ROOT_TYPE_NAMES.query, field] as const));
  const members = objects
    .filter(({ kind }) => kind === 'object')
    .flatMap((type) => type.fields.map((field) => [type.name, field] as const));
  const audited = ([owner, field]: readonly [string, FieldModel]): AuditedField => ({
    coordinate: `${owner}.${field.name}`,
    wrappers: (field.wrappers ?? []).map((ref) => names.wrapper(ref)),
    arguments: argumentsOf(field).flatMap(({ name, writeGuards }) =>
      writeGuards ? [[name, writeGuards.map((ref) => names.wrapper(ref))] as const] : [],
    ),
    overrides: field.replaces === undefined ? undefined : true,
    at: field.at,
    note: noteOn(runtime, field),
    finds: findsOf(entrances.get(field)),
  });
  const byCoordinate = (a: AuditedField, b: AuditedField): number =>
    compare(a.coordinate, b.coordinate) || compare(a.finds ?? '', b.finds ?? '');

  const folders = model.authorizers
    .map(
      ({ class: id, folder }): AuditedFolder => ({
        id,
        folder,
        authorizer: present(model.classes[id]).name,
        isPublic: admitsAll(runtime.authorizer(id)?.allow),
        fields: [...roots, ...members]
          .filter(([, field]) => guardOf(field) === id)
          .map(audited)
          .sort(byCoordinate),
      }),
    )
    .sort((a, b) => compare(sortKey(a.folder), sortKey(b.folder)));

  const reach = reachByFolder(
    runtime,
    folders,
    roots.map(([, field]) => field),
  );
  const types = objects
    .filter((type) => !type.fields.every(({ source }) => source.kind === 'page'))
    .map(
      (type): AuditedType => ({
        name: type.name,
        restrictions: names.restrictions(type.name),
        reachableFrom: folders.filter((folder) => reach.get(folder)?.has(type.name)),
        members: type.fields
          .filter(
            (field) =>
              (field.wrappers || argumentsOf(field).some(({ writeGuards }) => writeGuards)) &&
              field.source.kind !== 'extension',
          )
          .map((field) => audited([type.name, field]))
          .sort(byCoordinate),
        isConcrete: type.kind === 'object',
      }),
    );
  const takingDatabase = databaseTakers(model)
    .map(({ name }) => name)
    .sort(compare);
  return { folders, types, tables: auditTables(runtime, names), takingDatabase };
}

/** A folder before all that is in it, and those before a neighbour with a longer name. */
function sortKey(folder: string): string {
  return folder === '.' ? '' : folder.replaceAll('/', '\0');
}

function guardOf({ source }: FieldModel): ClassId | undefined {
  return 'authorizer' in source ? source.authorizer : undefined;
}

function noteOn({ linked, options }: Runtime, { source }: FieldModel): string | undefined {
  const stream = source.kind === 'root' ? streamOptionsOf(linked, source) : undefined;
  return stream && (stream.reauthorize || options.reauthorize ? 'authorized for each event' : 'authorized once');
}

/**
 * The types that a caller can select with one folder's admission, and that of the public ones on the way. An extension
 * field counts for a closed folder even if only another leads to its parent, since a caller may be admitted to both.
 */
function reachByFolder(
  { linked }: Runtime,
  folders: readonly AuditedFolder[],
  roots: readonly FieldModel[],
): Map<AuditedFolder, Set<string>> {
  const objects = linked.model.types.filter(hasOutputFields);
  const open = folders.filter(({ isPublic }) => isPublic).map(({ id }) => id);
  const reach = (starts: readonly FieldModel[], admitted: readonly ClassId[]): Set<string> => {
    const reached = new Set(starts.map((field) => innermost(field.type).name));
    for (const name of reached) {
      const type = linked.type(name);
      for (const possible of type ? linked.possibleTypes(type) : []) reached.add(possible.name);
      for (const field of type && hasOutputFields(type) ? type.fields : []) {
        const guard = guardOf(field);
        if (guard === undefined || admitted.includes(guard)) reached.add(innermost(field.type).name);
      }
    }
    return reached;
  };
  const publicly = reach(
    roots.filter((field) => open.some((id) => id === guardOf(field))),
    open,
  );
  return new Map(
    folders.map((folder) => {
      const extensions = objects
        .filter(({ name }) => !folder.isPublic || publicly.has(name))
        .flatMap(({ fields }) => fields);
      return [
        folder,
        reach(
          [...roots, ...extensions].filter((field) => guardOf(field) === folder.id),
          [folder.id, ...open],
        ),
      ];
    }),
  );
}

function findsOf(entrance: EntranceModel | undefined): string | undefined {
  const key = entrance?.key.map(({ name }) => name).join(' and ');
  return entrance && `${entrance.type} by ${key}${entrance.within ? ` within ${entrance.within.argument}` : ''}`;
}
