import { compare } from '../language/compare.js';
import type { WriteOperation } from '../values/where.js';
import type { KeySettings, Within } from './entrance-options.js';
import type { Isolating } from './isolation.js';
import type { ColumnOptions, CrudOptions, HookTime, RelationOptions, TableOptions } from './table-options.js';
import 'reflect-metadata';
import { type Class, isObject, lineageOf } from '../language/classes.js';
import type { Operation } from '../model/model.js';

export type EntityRole = 'type' | 'input' | 'both';

export interface StreamOptions {
  readonly reauthorize: boolean;
  readonly bufferSize: number;
  readonly overflow: 'error' | 'drop-oldest';
}

/** What `Directive(...)` was given. Its identity ties each use to the export that names it. */
export interface DirectiveDefinition {
  readonly name?: string;
  readonly locations: readonly string[];
  readonly repeatable?: boolean;
  readonly process?: unknown;
  /** One of federation's, which only a subgraph has, and which needs no export. */
  readonly ofFederation?: true;
}

interface EntityData {
  readonly kind: 'entity';
  readonly as: EntityRole;
  readonly explicit: boolean;
}

/** What a decorator says. Values that only one concept understands are `unknown` here. */
export type MarkData =
  | EntityData
  | {
      readonly kind: 'root';
      readonly operation: Operation;
      readonly stream?: StreamOptions;
      readonly isolating?: Isolating;
    }
  | { readonly kind: 'field'; readonly batch: boolean; readonly write?: boolean; readonly override?: true }
  | { readonly kind: 'loader'; readonly key?: string }
  | { readonly kind: 'key'; readonly settings: KeySettings }
  | { readonly kind: 'relayNode'; readonly settings: { readonly within?: Within } }
  | { readonly kind: 'converter'; readonly input?: true }
  | { readonly kind: 'validate'; readonly schema: unknown }
  | { readonly kind: 'ignore' }
  | { readonly kind: 'inputIgnore' }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'id' }
  | { readonly kind: 'context'; readonly create?: unknown }
  | { readonly kind: 'row' }
  | { readonly kind: 'scalar'; readonly coercion: unknown; readonly name?: string }
  | {
      readonly kind: 'restrict';
      readonly factory: unknown;
      readonly on?: readonly WriteOperation[];
      readonly after?: unknown;
    }
  | {
      readonly kind: 'table';
      /** `@View` adds `view`. */
      readonly settings: TableOptions & { readonly view?: { readonly sql?: string } };
      readonly entity: EntityData & Place;
      readonly storage: unknown;
    }
  | { readonly kind: 'column'; readonly settings: ColumnOptions | false }
  | { readonly kind: 'relation'; readonly settings: RelationOptions }
  | { readonly kind: 'hook'; readonly when: HookTime; readonly on: readonly WriteOperation[] }
  | { readonly kind: 'crud'; readonly settings: CrudOptions }
  | { readonly kind: 'wrapper'; readonly caller: unknown; readonly options: unknown }
  | { readonly kind: 'directive'; readonly definition: DirectiveDefinition; readonly options: unknown };

/** Where a decorator stands. With no member, it stands on the class. */
export interface Place {
  readonly member?: string;
  readonly static: boolean;
  /** A name from `@Arg`, or a position from a parameter decorator. The constructor's have no `member`. */
  readonly parameter?: string | number;
}

export type MarkKind = MarkData['kind'];
export type Mark<K extends MarkKind = MarkKind> = Extract<MarkData, { kind: K }> & Place;

/** Registered symbols, so that a second copy of this package reads and writes the same marks. */
const MARKS = Symbol.for('graphql-model-builder.marks');

// Standard member decorators never see their class, only its metadata object, which compilers create only if this
// symbol exists. esbuild and Babel fall back to the same registered symbol.
const METADATA: symbol = Reflect.get(Symbol, 'metadata') ?? Symbol.for('Symbol.metadata');
if (!('metadata' in Symbol)) Reflect.set(Symbol, 'metadata', METADATA);

/** `holder` is a class, or the metadata object that will belong to one. */
export function recordMark(holder: object, mark: Mark): void {
  const marks: Mark[] | undefined = Reflect.getOwnMetadata(MARKS, holder);
  // Decorators run from the bottom up, and marks are kept in reading order.
  if (marks) marks.unshift(mark);
  else Reflect.defineMetadata(MARKS, [mark], holder);
}

/** The marks written on this very class, in an order that is the same in both decorator modes. */
export function ownMarksOf(type: Class): Mark[] {
  const metadata: unknown = Object.hasOwn(type, METADATA) ? Reflect.get(type, METADATA) : undefined;
  const legacy: Mark[] = Reflect.getOwnMetadata(MARKS, type) ?? [];
  const standard: Mark[] = (isObject(metadata) && Reflect.getOwnMetadata(MARKS, metadata)) || [];
  const marks = legacy.concat(standard);
  const table = marks.find((mark) => mark.kind === 'table');
  // `@Table` makes an entity, unless `@Entity` stands beside it to say how.
  if (table && isOnClass(table) && !marks.some(({ kind }) => kind === 'entity')) marks.push(table.entity);
  return marks.sort(byPlace);
}

/** The marks of a class and its parents, the most distant parent's first. A `MarkRef` indexes this list. */
export function marksOf(type: Class): Mark[] {
  const lineage = lineageOf(type);
  return lineage.length === 1 ? ownMarksOf(type) : lineage.flatMap(ownMarksOf);
}

export function isOnClass(place: Place): boolean {
  return place.member === undefined && place.parameter === undefined;
}

function byPlace(a: Place, b: Place): number {
  return (
    compare(a.member ?? '', b.member ?? '') ||
    Number(a.static) - Number(b.static) ||
    compare(String(a.parameter ?? ''), String(b.parameter ?? ''))
  );
}

/** Whether a mark is a `@Restrict` that decides who sees one member. */
export function isColumnRule(mark: Mark): boolean {
  return mark.kind === 'restrict' && !mark.on && !isOnClass(mark);
}

/** Whether a mark is a wrapper on a method's parameter, which guards that argument. */
export function guardsArgument(mark: Mark): boolean {
  return mark.kind === 'wrapper' && mark.member !== undefined && mark.parameter !== undefined;
}

/** Whether a mark runs around a fetcher. A column rule does, and so holds on every route on which a wrapper does. */
export function hasProcess(mark: Mark): boolean {
  return isWrapper(mark) || isColumnRule(mark);
}

/** Whether a mark brings the user's code to run around a fetcher: a wrapper, or a directive with `process`. */
export function isWrapper(mark: Mark): boolean {
  return mark.kind === 'wrapper' || (mark.kind === 'directive' && mark.definition.process !== undefined);
}
