// The server's refusal of a write, with the members and the row that it is about. Its own words may quote any stored value.

import { GraphQLError } from 'graphql';
import { atIndex } from '../../../core/request/blame.js';
import { forbidden, notFound } from '../../../core/request/request-errors.js';
import type { WriteOperation } from '../../../core/values/where.js';
import { DatabaseError, detailOf, explained, stateOf } from '../connection/errors.js';
import { encode, encodeWhole, Unreadable } from '../schema/codecs.js';
import { cellOf } from '../schema/rows.js';
import type { Column, Table } from '../schema/table.js';
import type { Draft } from './drafts.js';

/** A statement has written fewer rows than it was given. */
export class Skipped extends Error {}

/** Whether it is one row that a statement failed for, so that a part of its rows may succeed. */
export function isAboutARow(error: unknown): boolean {
  return error instanceof Skipped || /^(?:2[23]|P0|42501|44|54000)/.test(stateOf(error) ?? '');
}

/** @param drafts The rows of the statement. */
export function failureOf(error: unknown, table: Table, operation: WriteOperation, drafts: readonly Draft[]): unknown {
  const draft = drafts.length === 1 ? drafts[0] : namedBy(error, table, drafts);
  return atIndex(inOurWords(error, table, operation, draft), draft?.item.index);
}

export function isAbout(error: unknown, { model, isPartitioned }: Table): boolean {
  return isPartitioned || (detailOf(error, 'table') ?? model.name) === model.name;
}

/** The last of the rows whose values the error quotes. */
export function namedBy(error: unknown, table: Table, drafts: readonly Draft[]): Draft | undefined {
  const [columns, quoted] = [quotedColumns(error, table), detailOf(error, 'detail') ?? ''];
  if (columns.length === 0) return undefined;
  return drafts.findLast(({ row }) =>
    quoted.includes(`)=(${columns.map((column) => encodeWhole(column, cellOf(row, column.member))).join(', ')})`),
  );
}

function inOurWords(error: unknown, table: Table, operation: WriteOperation, draft: Draft | undefined): unknown {
  if (error instanceof Skipped)
    return table.hasRowSecurity
      ? forbidden()
      : new DatabaseError(
          `A trigger, a rule or a policy of ${table.quoted} has skipped the ${operation} of a row, so nothing was written.`,
        );
  const isOwn = operation !== 'delete' && isAbout(error, table);
  const columns = isOwn ? blamedIn(error, table, draft) : [];
  // PostgreSQL has one code for both ends of a foreign key.
  const refers = [...table.relations.values()].some(
    ({ onDelete, from }) => onDelete && columns.every((column) => from.includes(column)),
  );
  if (stateOf(error) === '23503' && isOwn && (operation === 'create' || refers)) return notFound();
  const told = explained(
    error,
    columns.flatMap(({ shown }) => shown ?? []),
  );
  const check = isOwn && stateOf(error) === '23514' ? detailOf(error, 'constraint') : undefined;
  if (check !== undefined && Object.hasOwn(table.model.checks ?? {}, check) && told instanceof GraphQLError)
    told.extensions.check = check;
  return told;
}

function blamedIn(error: unknown, table: Table, draft: Draft | undefined): Column[] {
  const state = stateOf(error) ?? '';
  if (state.startsWith('22'))
    return draft ? table.columns.filter((column) => overflows(column, cellOf(draft.row, column.member))) : [];
  const domain = detailOf(error, 'dataType');
  if (domain) return table.columns.filter(({ stored }) => stored.type?.replace(/^.*\.|"|\[\]$/g, '') === domain);
  const names = table.constraints.find(({ name }) => name === detailOf(error, 'constraint'))?.columns;
  const named = (names ?? [detailOf(error, 'column')]).flatMap(
    (name) => table.columns.find((column) => column.name === name) ?? [],
  );
  return state === '23502' || state === '23514' || quotedColumns(error, table).length === 0
    ? named
    : quotedColumns(error, table);
}

/** Those in `Key (owner, lower(title))=(...)`, which is spelt so in any language, and for an index that no class declares. */
function quotedColumns(error: unknown, { columns }: Table): Column[] {
  const spelled = /\((.*?)\)=\(/s.exec(detailOf(error, 'detail') ?? '')?.[1] ?? '';
  const words = [...spelled.matchAll(/'[^']*'|::[\w ]+|[\p{L}\d_$]+\(|"((?:[^"]|"")+)"|([\p{L}\d_$]+)/gu)];
  return words.flatMap(
    ([, quoted, plain]) => columns.find(({ name }) => name === (quoted?.replaceAll('""', '"') ?? plain)) ?? [],
  );
}

const BITS: Readonly<Record<string, bigint>> = { smallint: 15n, integer: 31n, bigint: 63n };

/** Whether a value is too long or too large for its column. The server does not say which one was. */
function overflows(column: Column, value: unknown): boolean {
  const [, name = '', size, scale = '0'] = /^([a-z ]+)(?:\((\d+)(?:,(-?\d+))?\))?/.exec(column.stored.type ?? '') ?? [];
  const items = column.list && Array.isArray(value) ? value : [value];
  return items.some((item) => {
    const text = item === null || item === undefined || item instanceof Unreadable ? undefined : encode(column, item);
    if (text === undefined) return false;
    const bits = BITS[name];
    if (bits) return !/^-?\d+$/.test(text) || BigInt(text) >= 1n << bits || BigInt(text) < -(1n << bits);
    if (size === undefined) return false;
    if (name === 'numeric')
      return Math.abs(Number(text)) + 10 ** -Number(scale) / 2 >= 10 ** (Number(size) - Number(scale));
    return name.startsWith('char') && [...text.trimEnd()].length > Number(size);
  });
}
