import { present } from '../../../core/language/invariants.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import type { ColumnKind } from '../../../core/model/table-model.js';
import { DatabaseError } from '../connection/errors.js';
import type { Session } from '../connection/session.js';
import type { CatalogColumn, CatalogTable } from './catalog.js';
import { findIn, readCatalog } from './catalog.js';
import type { Column, Family, Table } from './table.js';

const FAMILIES: Readonly<Record<string, Family>> = {
  text: 'text',
  varchar: 'text',
  bpchar: 'loose',
  citext: 'loose',
  uuid: 'uuid',
  int2: 'integer',
  int4: 'integer',
  int8: 'integer',
  numeric: 'numeric',
  float4: 'float4',
  float8: 'float8',
  bool: 'boolean',
  timestamptz: 'timestamptz',
  timestamp: 'timestamp',
  date: 'date',
  json: 'json',
  jsonb: 'json',
  bytea: 'bytes',
};

const TEXT: readonly Family[] = ['text', 'loose', 'uuid'];
const NUMBERS: readonly Family[] = ['integer', 'numeric', 'float4', 'float8'];

/** The types that each kind of member can be read from. */
const READS: Readonly<Record<ColumnKind, readonly Family[]>> = {
  String: TEXT,
  ID: [...TEXT, 'integer'],
  Int: NUMBERS,
  Float: NUMBERS,
  BigInt: NUMBERS,
  Decimal: NUMBERS,
  Boolean: ['boolean'],
  DateTime: ['timestamptz', 'timestamp'],
  LocalDate: ['date'],
  JSON: ['json'],
  Bytes: ['bytes'],
  enum: ['text', 'enum', 'integer'],
};

export function familyOf({ base, labels }: CatalogColumn): Family | undefined {
  return labels ? 'enum' : Object.hasOwn(FAMILIES, base) ? FAMILIES[base] : undefined;
}

function isReadable({ kind }: Column, found: CatalogColumn): boolean {
  return READS[kind].some((family) => family === familyOf(found));
}

/** A string whose class names a type that is no text holds that type's text, and so does a foreign key to it. */
function isAsText(column: Column, found: CatalogColumn): boolean {
  const namesOther = !/^(?:text|varchar|char|character|citext|uuid)\b/i.test(column.type);
  return (column.kind === 'String' || column.kind === 'ID') && namesOther && !isReadable(column, found);
}

/** Why a member cannot be read from a column. Undefined if it can. */
export function misfitOf(column: Column, found: CatalogColumn): string | undefined {
  if ((isReadable(column, found) || isAsText(column, found)) && found.isList === (column.list === true))
    return undefined;
  return `${column.label} is ${column.list ? 'a list of ' : ''}${column.kind}, but its column ${column.quoted} is ${found.type}`;
}

export function faultOf(column: Column, found: CatalogColumn | undefined): string | undefined {
  return found ? misfitOf(column, found) : `${column.label} has no column ${column.quoted} in ${column.owner.quoted}`;
}

/** Tells each column its real type, and gives the reasons why the table cannot be used. */
export function verify(table: Table, found: CatalogTable | undefined): string[] {
  if (!found) return [`The table ${table.quoted} of ${table.label} does not exist`];
  const faults = table.columns.flatMap((column) => {
    const real = found.columns.find(({ name }) => name === column.name);
    if (!real) return present(faultOf(column, real));
    const behind = isAsText(column, real) ? real.cast : undefined;
    const family = behind ? 'text' : (familyOf(real) ?? 'text');
    const collation = real.collation ?? undefined;
    column.stored = {
      family: family === 'text' && collation ? 'loose' : family,
      cast: behind ? 'text' : real.cast,
      behind,
      labels: behind ? undefined : (real.labels ?? undefined),
      collation,
      isFilled: real.isGenerated || real.default !== null || real.hasDomainDefault,
      isComputed: real.isComputed,
      type: real.type,
      isUnique: found.indexes.some(({ isUnique, columns }) => isUnique && columns.includes(real.name)),
    };
    return misfitOf(column, real) ?? [];
  });
  const { indexes, constraints, isView, isPartitioned, hasTriggers, hasRowSecurity } = found;
  Object.assign(table, { indexes, constraints, isView, isPartitioned, hasTriggers, hasRowSecurity });
  table.isVerified = faults.length === 0;
  return faults;
}

/** Looks again at the tables that are not verified. The faults of each are returned. */
export async function verifyAll(session: Session, tables: readonly Table[]): Promise<Map<Table, string[]>> {
  const open = tables.filter(({ isVerified }) => !isVerified);
  const catalog =
    open.length > 0
      ? await readCatalog(
          session,
          open.map(({ model }) => model.name),
        )
      : [];
  return new Map(open.map((table) => [table, verify(table, findIn(catalog, table.model))]));
}

/** Throws unless these tables are in the database as their classes say. Once they are, this costs nothing. */
export function requireVerified(session: Session, tables: readonly Table[]): MaybePromise<void> {
  if (tables.every(({ isVerified }) => isVerified)) return undefined;
  return verifyAll(session, tables).then((faults) => {
    const all = [...faults.values()].flat();
    if (all.length > 0)
      throw new DatabaseError(`${all.join('. ')}. Run sync(), or the statements of "graphql-model-builder sql".`);
  });
}
