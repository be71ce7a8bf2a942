// A statement as data. Names and types in it are SQL already, and come from the model or the catalog. Whatever a caller
// gave is a `value`, which is bound.

import { zip } from '../../../core/language/invariants.js';

/** Stands for the current row of a source. The printer gives it a name. */
export type Alias = object;

export type Sign = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'like' | '+' | '/' | '||' | '@>' | '@@' | '?';

export type Expression =
  | boolean
  | number
  | null
  | { readonly kind: 'column'; readonly of: Alias; readonly name: string }
  | { readonly kind: 'value'; readonly value: string | readonly (string | null)[] }
  | { readonly kind: 'literal'; readonly text: string }
  /** Some text if the table with this SQL name has a trigger of its own, and else null. */
  | { readonly kind: 'triggers'; readonly of: string }
  | { readonly kind: 'and' | 'or' | 'array'; readonly parts: readonly Expression[] }
  | { readonly kind: 'not'; readonly of: Expression }
  | { readonly kind: 'is'; readonly of: Expression; readonly what: 'null' | 'not null' | 'not true' }
  | { readonly kind: 'binary'; readonly left: Expression; readonly sign: Sign; readonly right: Expression }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'cast' | 'collate'; readonly of: Expression; readonly to: string }
  | { readonly kind: 'case'; readonly when: Expression; readonly result: Expression; readonly otherwise: Expression }
  | { readonly kind: 'subquery'; readonly as: 'exists' | 'any' | 'array' | 'value'; readonly query: Query };

/** Only `visible` makes one. Wherever it stands, the printer adds its `where`. */
export interface TableSource {
  readonly kind: 'table';
  readonly alias: Alias;
  readonly name: string;
  readonly where: Expression;
}

/** The columns of a source that is no table are reached by `output`. `unnest` has each row's place, from 1, as its last. */
export type Source = (
  | TableSource
  | { readonly kind: 'unnest'; readonly alias: Alias; readonly lists: readonly Expression[] }
  | { readonly kind: 'query'; readonly alias: Alias; readonly query: Query }
) & {
  /** Makes it a left join. */
  readonly on?: Expression;
};

export interface Sorting {
  readonly by: Expression;
  readonly isDescending?: boolean;
}

export interface Select {
  readonly kind: 'select';
  readonly columns: readonly Expression[];
  /** Each source may refer to those before it. */
  readonly from: readonly Source[];
  readonly where?: Expression;
  readonly orderBy?: readonly Sorting[];
  readonly groupBy?: readonly Expression[];
  /** Keeps one of the rows that `orderBy` cannot tell apart. */
  readonly isDistinct?: boolean;
  readonly limit?: Expression;
  readonly offset?: Expression;
  /** Holds the rows of one source until the transaction ends. */
  readonly lock?: { readonly strength: LockStrength; readonly of: Alias };
}

export type LockStrength = 'update' | 'no key update';

export type Query = Select | { readonly kind: 'union' | 'union all'; readonly parts: readonly Select[] };

export type Command =
  | Query
  | ({ readonly table: TableSource; readonly returning: readonly Expression[] } & (
      | {
          readonly kind: 'insert';
          readonly columns: readonly string[];
          readonly rows: Select;
        }
      | {
          readonly kind: 'update';
          readonly set: readonly (readonly [string, Expression])[];
          readonly from: readonly Source[];
          readonly where: Expression;
        }
      | { readonly kind: 'delete'; readonly from: readonly Source[]; readonly where: Expression }
    ));

/** The column at this position of a source that is no table. */
export function output({ alias }: Source, position: number): Expression {
  return { kind: 'column', of: alias, name: `c${position}` };
}

/** The row that a definition is about, whose columns go by their bare names. */
export const DEFINED_ROW: Alias = {};

export function bareColumn(name: string): Expression {
  return { kind: 'column', of: DEFINED_ROW, name };
}

export function subselect(query: Query, on?: Expression): Source {
  return { kind: 'query', alias: {}, query, on };
}

export function unnest(...lists: readonly Expression[]): Source {
  return { kind: 'unnest', alias: {}, lists };
}

function junction(kind: 'and' | 'or', all: readonly Expression[]): Expression {
  const neutral = kind === 'and';
  const parts = all.filter((part) => part !== neutral);
  const [first = neutral] = parts;
  return parts.length > 1 ? { kind, parts } : first;
}

export const and = (...parts: readonly Expression[]): Expression => junction('and', parts);
export const or = (...parts: readonly Expression[]): Expression => junction('or', parts);
export const negated = (of: Expression): Expression => ({ kind: 'not', of });
export const is = (of: Expression, what: 'null' | 'not null' | 'not true'): Expression => ({ kind: 'is', of, what });
export const binary = (left: Expression, sign: Sign, right: Expression): Expression => ({
  kind: 'binary',
  left,
  sign,
  right,
});
export const call = (name: string, ...args: readonly Expression[]): Expression => ({ kind: 'call', name, args });
export const cast = (of: Expression, to: string): Expression => ({ kind: 'cast', of, to });
export const literal = (text: string): Expression => ({ kind: 'literal', text });
export const isAmong = (left: Expression, list: Expression): Expression => binary(left, '=', call('any', list));

export function collated(of: Expression, to: string | undefined): Expression {
  return to === undefined ? of : { kind: 'collate', of, to };
}

/** Holds where each of one list equals its counterpart in the other. */
export function allEqual(left: readonly Expression[], right: readonly Expression[]): Expression {
  return and(...zip(left, right).map(([one, other]) => binary(one, '=', other)));
}
