// The part of the Model that describes a field: its type, its arguments, and where its value comes from.

import type { Location } from '../diagnostics/location.js';
import type { GeneratedModel } from './table-model.js';
import type { Absence, Collection, Constant, Literal } from './values.js';

/** A position in `Model.classes`. */
export type ClassId = number;

/** One mark: a class, and a position in `marksOf` that class. */
export type MarkRef = readonly [holder: ClassId, index: number];

export type TypeRef = NamedRef | ListRef | ConnectionRef;

interface RefBase {
  readonly nullable?: Absence;
  /** The value may be a promise. */
  readonly promise?: true;
  /** The code has another type, which these turn into this one, or for an input make of this one: positions in `Model.converters`, in running order. */
  readonly converters?: readonly number[];
}

export interface NamedRef extends RefBase {
  readonly kind: 'named';
  readonly name: string;
  /** An input `ID` that the code wants as a number. */
  readonly numeric?: true;
  /** An input whose TypeScript type allows these values only. */
  readonly only?: readonly Literal[];
}

export interface ListRef extends RefBase {
  readonly kind: 'list';
  readonly of: TypeRef;
  readonly collection?: Collection;
}

/** The generated connection type `name`. How its nodes are loaded and converted belongs to each use. */
export interface ConnectionRef extends RefBase {
  readonly kind: 'connection';
  readonly name: string;
  readonly node: TypeRef;
  /** The type of its edges, where that is its own. */
  readonly edge?: string;
  /** The code says `Many<T>`. */
  readonly many?: true;
}

export interface Element {
  readonly name: string;
  readonly at: Location;
  readonly description?: string;
  readonly deprecation?: string;
  readonly directives?: readonly MarkRef[];
  /** The directives that a subgraph puts on it, with their arguments. */
  readonly applied?: Readonly<Record<string, unknown>>;
  /** An input or an aggregate that is generated for one table, and so takes a subgraph's prefix. */
  readonly isOfTable?: true;
}

export interface FieldModel extends Element {
  readonly type: TypeRef;
  readonly source: FieldSource;
  /** Outermost first. */
  readonly wrappers?: readonly MarkRef[];
  /** Deepest subclass first. */
  readonly overrides?: readonly OverrideModel[];
  /** For an extension with `override`: the member whose field it has taken the place of. */
  readonly replaces?: string;
}

/** A subclass that guards a field more than its parent does. That holds when it is shown as the parent too. */
export interface OverrideModel {
  readonly class: ClassId;
  readonly wrappers: readonly MarkRef[];
  /** The subclass puts `@GraphQLIgnore` on the member. */
  readonly hidden?: true;
}

export type FieldSource =
  | { readonly kind: 'property' | 'getter'; readonly member: string }
  | { readonly kind: 'method'; readonly member: string; readonly parameters: readonly ParameterModel[] }
  /** A part of a connection, which was judged whole by the field that returned it. */
  | { readonly kind: 'page'; readonly member: string }
  /** The `id` of a `@RelayNode`, made of its members `id` and `within`. */
  | { readonly kind: 'globalId'; readonly member: ''; readonly type: string; readonly within?: string }
  /** It only sorts what it is asked for by `Model.entrances`, each of which is guarded as a root field. */
  | {
      readonly kind: 'entrances';
      readonly member: 'node' | 'nodes' | '_entities';
      readonly parameters: readonly ParameterModel[];
    }
  | { readonly kind: 'service'; readonly member: '_service' }
  | RelationSource
  | RootSource
  | ExtensionSource;

/** A `Ref` or a `Many` of a table. */
export interface RelationSource {
  readonly kind: 'relation';
  readonly member: string;
  /** A position in `Model.tables`. */
  readonly table: number;
  /** The field gives an aggregate of the `Many`, and not its rows. */
  readonly aggregate?: true;
  /** Only a `Many` has arguments. */
  readonly parameters?: readonly ParameterModel[];
}

/** A method that is called on its class, or on the build's one instance of it. */
export interface MethodModel {
  readonly class: ClassId;
  readonly member: string;
  /** An extension, a loader or a converter that is no static method. */
  readonly instance?: true;
  readonly parameters: readonly ParameterModel[];
}

interface GuardedMethod extends MethodModel {
  /** Missing only in a model that failed to read, and then nobody is admitted. */
  readonly authorizer?: ClassId;
}

export interface ExtensionSource extends GuardedMethod {
  readonly kind: 'extension';
  readonly batch?: true;
}

export interface LoaderModel extends MethodModel {
  readonly loads: ClassId;
  /** The fields of the one `@Key` that it serves. */
  readonly key?: string;
}

export interface ConverterModel extends MethodModel {
  /** The classes whose restrictions hold for what it takes. */
  readonly from: readonly ClassId[];
}

export interface RootSource extends GuardedMethod {
  readonly kind: 'root';
  readonly static: boolean;
  readonly mark: MarkRef;
  /** A `void` mutation, which answers true. */
  readonly void?: true;
  /** A field of `@Crud`, which has no method. Its first parameter holds its own arguments. */
  readonly generated?: GeneratedModel;
}

export type ParameterModel =
  | ({ readonly kind: 'argument' } & InputValueModel)
  | { readonly kind: 'provided'; readonly class: ClassId; readonly optional?: Absence }
  /** An object whose members are arguments: `PageArgs`, or a parameter that is destructured. */
  | { readonly kind: 'page' | 'spread'; readonly arguments: readonly InputFieldModel[] }
  /** What a static method works on: an extension's parent, a loader's keys, or a converter's value. */
  | { readonly kind: 'subject' }
  | { readonly kind: 'context' }
  | { readonly kind: 'environment' }
  | { readonly kind: 'info' }
  | { readonly kind: 'database' }
  | { readonly kind: 'repository'; readonly class: ClassId };

export interface InputValueModel extends Element {
  readonly type: TypeRef;
  /** A constant default, keyed by GraphQL names. */
  readonly default?: Constant;
  /** The code has a default that is no constant, so the client may leave the value out. */
  readonly computed?: true;
  readonly validators?: readonly MarkRef[];
  /** The wrappers to ask when a client sends another value than its default, outermost first. */
  readonly writeGuards?: readonly MarkRef[];
}

export interface InputFieldModel extends InputValueModel {
  readonly member: string;
  /** The value goes to the constructor, at this position. */
  readonly parameter?: number;
  /** A table whose initializer fills this member, which has a rule. The default is not published, so that to send it can be told from not. */
  readonly filledBy?: ClassId;
}

export function argumentsOf({ source }: FieldModel): InputValueModel[] {
  return 'parameters' in source ? argumentsAmong(source.parameters ?? []) : [];
}

export function argumentsAmong(parameters: readonly ParameterModel[]): InputValueModel[] {
  return parameters.flatMap((parameter): readonly InputValueModel[] => {
    if ('arguments' in parameter) return parameter.arguments;
    return parameter.kind === 'argument' ? [parameter] : [];
  });
}

export function innermost(type: TypeRef): NamedRef | ConnectionRef {
  return type.kind === 'list' ? innermost(type.of) : type;
}
