import { present } from '../../../core/language/invariants.js';
import { limitExceeded } from '../../../core/request/request-errors.js';
import type { Column, Table } from '../schema/table.js';
import { binary, call, cast, type Expression, literal } from './tree.js';
import { bound } from './values.js';

/** PostgreSQL fails on a document of more than a megabyte, so only this many characters of a row are searched. */
const LONGEST_DOCUMENT = 100_000;

const LONGEST_SEARCH = 1000;

function languageOf({ model }: Table): Expression {
  return cast(literal(present(model.search).language), 'regconfig');
}

/** What is searched of a row. The index serves only this very expression. */
export function documentOf(table: Table, cell: (column: Column) => Expression): Expression {
  const text = table
    .all(present(table.model.search).members)
    .map((column) => call('coalesce', cast(cell(column), 'text'), literal('')))
    .reduce((all, part) => binary(binary(all, '||', literal(' ')), '||', part));
  return call('to_tsvector', languageOf(table), call('left', text, LONGEST_DOCUMENT));
}

/** No text fails: PostgreSQL's text has no NUL, and its parser takes only so many negations in a row. */
export function textQueryOf(table: Table, search: string): Expression {
  if (search.length > LONGEST_SEARCH)
    throw limitExceeded('search', `This search exceeds the limit of ${LONGEST_SEARCH} characters.`);
  const text = search.replace(/[\0\p{Surrogate}]/gu, ' ').replace(/(?:-[\s!&|()<]*){8,}/g, ' ');
  return call('websearch_to_tsquery', languageOf(table), bound(text, 'text'));
}
