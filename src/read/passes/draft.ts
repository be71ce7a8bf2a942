import { GuardedFolders } from '../../../authorizer/folders.js';
import type { DirectiveDefinition } from '../../../core/marks/marks.js';
import type { FieldModel, FieldSource, LoaderModel, MarkRef } from '../../../core/model/field-model.js';
import type { DirectiveModel, EntranceModel, Model, Operation } from '../../../core/model/model.js';
import type { ClassInfo } from '../classes/class-info.js';
import type { FoundMark } from '../classes/class-marks.js';
import type { TableDraft } from '../tables/table-draft.js';
import { tableModelOf } from '../tables/table-draft.js';
import type { Mapping } from '../types/mapping.js';

/** A field that a static method adds to the type called `target`. */
export interface Extension {
  readonly target: string;
  readonly field: FieldModel;
  /** The marks of the method's own class, and of the method. */
  readonly onClass: readonly FoundMark[];
  readonly around: readonly FoundMark[];
  readonly isOverride: boolean;
}

/** The Model while it is read. It is data: each pass picks the parts that it needs, and adds to some. */
export interface Draft extends Mapping {
  /** The classes that the tree exports, whether declared there or not. */
  readonly exported: ClassInfo[];
  readonly folders: GuardedFolders;
  readonly roots: Record<Operation, FieldModel[]>;
  /** By the source of their field, which every type that gains the field shares. */
  readonly extensions: Map<FieldSource, Extension>;
  readonly loaders: LoaderModel[];
  readonly tables: TableDraft[];
  readonly entrances: EntranceModel[];
  readonly directives: Map<DirectiveDefinition, DirectiveModel>;
  readonly schemaDirectives: MarkRef[];
}

export function emptyDraft(mapping: Mapping, bases: readonly string[]): Draft {
  return {
    ...mapping,
    exported: [],
    folders: new GuardedFolders(bases, mapping.diagnostics),
    roots: { query: [], mutation: [], subscription: [] },
    extensions: new Map(),
    loaders: [],
    tables: [],
    entrances: [],
    directives: new Map(),
    schemaDirectives: [],
  };
}

export function modelOf(draft: Draft): Model {
  // A table that was reported may lack what its keys name, and the build fails anyway.
  const areSound = !(['invalid-table', 'invalid-relation', 'unresolved-type'] as const).some((code) =>
    draft.diagnostics.has(code),
  );
  const model: Model = {
    modules: draft.modules.models,
    classes: draft.classes.models,
    authorizers: draft.folders.list(),
    roots: draft.roots,
    types: draft.types.list(),
    loaders: draft.loaders,
    converters: draft.converters.models,
    directives: [...draft.directives.values()],
    schemaDirectives: draft.schemaDirectives,
    tables: draft.tables.length > 0 && areSound ? draft.tables.map(tableModelOf) : undefined,
    entrances: draft.entrances.length > 0 ? draft.entrances : undefined,
    warnings: draft.warnings.length > 0 ? draft.warnings : undefined,
  };
  // The round trip drops what is undefined, and proves that no checker object leaves.
  return JSON.parse(JSON.stringify(model));
}
