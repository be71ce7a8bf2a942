/** How TypeScript spells "no value" in a nullable position. */
export type Absence = 'null' | 'undefined' | 'either';

export type Literal = string | number | boolean;

export type Constant = Literal | null | readonly Constant[] | { readonly [key: string]: Constant };

/** What holds the items of a list, where it is no array. */
export type Collection = 'set' | 'iterable';
