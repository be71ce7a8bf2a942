import type { Location } from '../diagnostics/location.js';
import type { Problem } from '../diagnostics/problems.js';
import type { HookTime } from '../marks/table-options.js';
import type { WriteOperation } from '../values/where.js';
import type {
  ClassId,
  ConverterModel,
  Element,
  FieldModel,
  InputFieldModel,
  InputValueModel,
  LoaderModel,
  MarkRef,
  ParameterModel,
  TypeRef,
} from './field-model.js';
import type { ColumnModel, IndexModel, RelationModel } from './table-model.js';
import type { Literal } from './values.js';

/**
 * The Model: all that the reader learned from the sources, as plain JSON data. Paths in it are relative to the first
 * model directory, with forward slashes. What cannot be data (classes, wrappers, rules) is referred to by position.
 */
export interface Model {
  readonly modules: readonly ModuleModel[];
  readonly classes: readonly ClassModel[];
  readonly authorizers: readonly AuthorizerModel[];
  readonly roots: Readonly<Record<Operation, readonly FieldModel[]>>;
  readonly types: readonly NamedTypeModel[];
  readonly loaders: readonly LoaderModel[];
  readonly converters: readonly ConverterModel[];
  readonly directives: readonly DirectiveModel[];
  readonly schemaDirectives: readonly MarkRef[];
  readonly tables?: readonly TableModel[];
  readonly entrances?: readonly EntranceModel[];
  readonly warnings?: readonly WarningModel[];
  /** Set by a build with `federation`. An index never has it, and so serves builds with and without. */
  readonly subgraph?: true;
}

/** What the reader took for a mistake. Each build decides anew whether it is an error. */
export interface WarningModel extends Problem {
  readonly at: Location;
  /** `strict: true` keeps to the checks that it has always had, so only `'all'` makes this one an error. */
  readonly isNewer?: true;
}

export type Operation = 'query' | 'mutation' | 'subscription';

export const ROOT_TYPE_NAMES: Readonly<Record<Operation, string>> = {
  query: 'Query',
  mutation: 'Mutation',
  subscription: 'Subscription',
};

export const OPERATIONS: readonly Operation[] = ['query', 'mutation', 'subscription'];

/** A module of the tree, a file outside it, or a package's entry point. */
export type ModuleModel =
  | TreeModuleModel
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'package'; readonly specifier: string };

export interface TreeModuleModel {
  readonly kind: 'tree';
  readonly path: string;
  /** The values that it exports. A file with no import or export is no module, and has no list. */
  readonly exports?: readonly string[];
  /** Its `const enum`s, which some compilers export and others erase. */
  readonly erasable?: readonly string[];
}

/** What a loaded module exports. */
export type ModuleExports = Readonly<Record<string, unknown>>;

/** A Model, with the exports of each of its modules. */
export interface LoadedModel {
  readonly model: Model;
  readonly modules: readonly ModuleExports[];
  /** Whether a bundler resolves its imports, which may not take `./a.js` for `./a.ts`. */
  readonly importsBare?: boolean;
}

export interface ExportModel {
  /** A position in `Model.modules`. */
  readonly module: number;
  readonly export: string;
}

export interface ClassModel extends ExportModel {
  readonly name: string;
  readonly at: Location;
  /** How the code spells its own wrappers, by their position in `marksOf` the class. */
  readonly spellings?: Readonly<Record<number, string>>;
}

export interface AuthorizerModel {
  readonly folder: string;
  readonly class: ClassId;
}

export type NamedTypeModel = ObjectModel | UnionModel | InputModel | OneOfModel | EnumModel | ScalarModel;

export interface ObjectModel extends Element {
  readonly kind: 'object' | 'interface';
  readonly class?: ClassId;
  /** Classes that this type is made from or implements without extending them. Their rules hold for it too. */
  readonly origins: readonly ClassId[];
  /** The members of its origins that it leaves out. */
  readonly lacks?: readonly string[];
  /** A plain type whose doc comment says `@unrestricted`. */
  readonly unrestricted?: true;
  /** A generated type that every subgraph makes alike. */
  readonly shareable?: true;
  /** The `__typename` that the values of a plain type declare, if that is not its name. */
  readonly typename?: string;
  /** A connection or an edge, whose fields other than the parts of a page are read from its `more`. */
  readonly more?: true;
  readonly keys?: readonly { readonly fields: string; readonly resolvable?: false }[];
  /** The interface `Node`, whose values have the type that they were asked for as. */
  readonly isEntered?: true;
  readonly interfaces: readonly string[];
  readonly fields: readonly FieldModel[];
}

export interface UnionModel extends Element {
  readonly kind: 'union';
  readonly members: readonly string[];
  /** `_Entity`, whose values have the type that they were asked for as. */
  readonly isEntered?: true;
  /** The property whose value tells the members apart, and the member that each value stands for. */
  readonly tag?: { readonly member: string; readonly values: readonly (readonly [value: Literal, type: string])[] };
}

export interface InputModel extends Element {
  readonly kind: 'input';
  readonly class?: ClassId;
  readonly validators?: readonly MarkRef[];
  /** Fields of the classes that it is made from, which it leaves out or makes optional. No validator may ask for one. */
  readonly excused?: readonly string[];
  /** A generated filter: of a row, of a column, or of the rows of a `Many`. */
  readonly filters?: 'row' | 'column' | 'rows';
  readonly fields: readonly InputFieldModel[];
}

export interface OneOfModel extends Element {
  readonly kind: 'oneOf';
  /** The code takes the chosen value under its key, as in `{ id } | { email }`. */
  readonly keyed?: true;
  /** `member` is the key, where that is not the field's name. */
  readonly fields: readonly (InputValueModel & { readonly member?: string })[];
}

export interface EnumModel extends Element {
  readonly kind: 'enum';
  readonly values: readonly (Element & { readonly value: string | number })[];
}

export interface ScalarModel extends Element {
  readonly kind: 'scalar';
  /** A `@Scalar` class, or what `Scalar.for` made. With neither, it is found by name: in `options.scalars`, or among ours. */
  readonly class?: ClassId;
  readonly made?: ExportModel;
}

export interface DirectiveModel extends Element, ExportModel {
  readonly arguments: readonly InputFieldModel[];
}

export function hasOutputFields(type: NamedTypeModel): type is ObjectModel {
  return type.kind === 'object' || type.kind === 'interface';
}

/** The classes whose instances a type shows: its own, or else those that it is made from. */
export function classesShownBy(type: ObjectModel): readonly ClassId[] {
  return type.class === undefined ? type.origins : [type.class];
}

/** The part of the Model that says how classes are stored. Classes are positions in `Model.classes`. */
export interface TableModel {
  /** A join table has none. */
  readonly class?: number;
  readonly name: string;
  readonly schema?: string;
  readonly at: Location;
  readonly columns: readonly ColumnModel[];
  /** These lists name members. */
  readonly key: readonly string[];
  readonly unique: readonly (readonly string[])[];
  readonly index: readonly (readonly string[])[];
  readonly indexes?: readonly IndexModel[];
  /** SQL, by the name of each constraint. */
  readonly checks?: Readonly<Record<string, string>>;
  /** Its SQL name before a rename. */
  readonly was?: string;
  readonly relations: readonly RelationModel[];
  readonly hooks?: readonly HookModel[];
  /** The member that a delete sets, in place of removing the row. */
  readonly softDelete?: string;
  readonly search?: { readonly members: readonly string[]; readonly language: string };
  readonly view?: { readonly sql?: string };
  /** Whether a field watches it, and so its changes are published. */
  readonly watched?: true;
}

export interface HookModel {
  readonly when: HookTime;
  readonly on: readonly WriteOperation[];
  readonly member: string;
  /** Its subject is the list of a statement's rows. */
  readonly static?: true;
  readonly parameters: readonly ParameterModel[];
}

export function isFoundByName(type: NamedTypeModel): type is ScalarModel {
  return type.kind === 'scalar' && type.class === undefined && !type.made;
}

/** A way to the rows of one type by key: through `_entities`, or through `node` and `nodes`. */
export interface EntranceModel {
  readonly via: 'key' | 'node';
  readonly type: string;
  /** The root field that it counts as, with its authorizer and wrappers. Its type is that of one row. */
  readonly field: FieldModel;
  /** Without the tenant, unless the key names that itself. */
  readonly key: readonly PartModel[];
  readonly within?: PartModel & { readonly argument: string };
  /** The external fields that some `@Requires` names. */
  readonly required?: readonly PartModel[];
  readonly finder:
    | { readonly kind: 'stub' }
    /** A position in `Model.tables`. */
    | { readonly kind: 'table'; readonly table: number }
    /** A position in `Model.loaders`. A parent's loader may find rows of other classes too. */
    | { readonly kind: 'loader'; readonly loader: number };
}

/** A field of a representation, or a part of a global id. */
export interface PartModel {
  readonly name: string;
  readonly member: string;
  readonly type: TypeRef;
  /** What is selected of an object. */
  readonly parts?: readonly PartModel[];
}
