import type { Diagnostic } from '../core/diagnostics/diagnostics.js';
import type { Instantiate } from '../core/language/instances.js';
import type { Operation } from '../core/model/model.js';
import type { Wrap } from '../directives/chain.js';
import type { Denial } from '../restrict/denials.js';
import type { ScalarsOption } from '../scalars/named.js';

/** What a name is given to. */
export interface NameContext {
  /** In the model's names: the type of a field or an enum value, or `Type.field` or `@directive` for an argument. */
  readonly owner: string | undefined;
  /** What sort of type it is, or belongs to. */
  readonly kind: 'object' | 'interface' | 'union' | 'input' | 'enum' | 'scalar' | 'directive' | Operation;
}

/** The names that clients see. Guards, validators and rows keep the model's. */
export type Naming = {
  readonly [Element in 'type' | 'field' | 'argument' | 'enumValue']?: (name: string, context: NameContext) => string;
};

export type RootNames = { readonly [Root in Operation]?: string };

export interface BuildOptions {
  /** The tsconfig that the model is written for. By default, the nearest one above the directory. */
  readonly tsconfig?: string | URL;
  /** The scalars that `Scalar<Name, T>` names. One that is called like one of ours, such as `DateTime`, replaces it. */
  readonly scalars?: ScalarsOption;
  /** Functions that run around every method, the first outermost. They suit tracing. */
  readonly wrap?: readonly Wrap[];
  /** Makes each authorizer, restriction factory, caller and class with instance methods, once. The default is `new`. */
  readonly instantiate?: Instantiate;
  /** Holds the model's tables: a `Database` from `graphql-model-builder/database`. */
  readonly database?: {
    readonly __graphql?: 'Database';
    sync(): unknown;
    transaction(work: (database: unknown) => unknown): Promise<unknown>;
  };
  /** Makes an Apollo Federation 2 subgraph. Only one of a graph can have `node` and `nodes`: give the others `{ nodes: false }`.
   * `prefix` goes before the names of its tables' inputs and aggregates, where another subgraph has a table of the same name.
   */
  readonly federation?: boolean | { readonly nodes?: boolean; readonly prefix?: string };
  /** A naming convention, for all that clients see. */
  readonly naming?: Naming;
  /** Other names for `Query`, `Mutation` and `Subscription`. */
  readonly roots?: RootNames;
  /** Makes each warning an error, and refuses an object type that has a table or an `id`, and no restriction.
   * `true` keeps to the checks that it has now, and `'all'` takes on those that later releases add. */
  readonly strict?: boolean | 'all';
  /** Has every subscription ask its authorizer again for each event, as `@Subscription({ reauthorize: true })` does. */
  readonly reauthorize?: boolean;
  /** Is told which authorizer or rule has caused each `FORBIDDEN`. */
  readonly onDenied?: (denial: Denial) => void;
  /** Is told of what looks like a mistake. By default, that goes to stderr with its code frame. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

export const BUILD_OPTIONS: readonly string[] = Object.keys({
  tsconfig: true,
  scalars: true,
  wrap: true,
  instantiate: true,
  database: true,
  federation: true,
  naming: true,
  roots: true,
  strict: true,
  onWarning: true,
  onDenied: true,
  reauthorize: true,
} satisfies Record<keyof BuildOptions, true>);

/** @internal The key of a listener among the options, through which `query --explain` hears of the rows that rules hide. */
export const ON_HIDDEN = Symbol.for('graphql-model-builder.onHidden');
