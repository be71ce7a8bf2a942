import { sql } from 'kysely';
import { after, mapAll } from '../../../core/language/maybe-async.js';
import type { Access } from '../access.js';
import { sightOf } from '../access.js';
import { visibleIn } from '../conditions/to-sql.js';
import type { Row } from '../rows.js';
import { rowMaker } from '../rows.js';
import type { Sql } from '../statements.js';
import type { Column, Table } from '../table.js';
import { columnIn } from '../table.js';
import { asText, encodeWhole, operand, operands } from '../values.js';

/** Keys as a table `k` of a statement, with the columns `k0`, `k1`... and `place`, counted from 1. */
export class KeyList {
  /** For each place, the position in the list that was given. What no row can have is left out. */
  readonly positions: number[] = [];
  private readonly texts: string[][];

  constructor(
    private readonly columns: readonly Column[],
    keys: readonly (readonly unknown[])[],
  ) {
    this.texts = columns.map(() => []);
    for (const [position, key] of keys.entries()) {
      const texts = columns.map((column, index) => encodeWhole(column, key[index]));
      if (!texts.every((text) => typeof text === 'string')) continue;
      this.positions.push(position);
      for (const [index, text] of texts.entries()) this.texts[index]?.push(text);
    }
  }

  get table(): Sql {
    const lists = this.columns.map((column, index) => operands(column, this.texts[index] ?? []));
    return sql`unnest(${sql.join(lists)}) with ordinality k(${sql.raw(this.columns.map((_, index) => `k${index}`).join(', '))}, place)`;
  }

  /** SQL that holds where the row called `alias` has the key of `k`. */
  matches(alias: string): Sql {
    return sql.raw(this.columns.map(({ quoted }, index) => `${alias}.${quoted} = k.k${index}`).join(' and '));
  }

  /** Whether its one column gives each key back as the text that was sent, so that rows can be paired without `k`. */
  get isEchoed(): boolean {
    const [only, ...others] = this.columns;
    const family = others.length === 0 && !only?.list ? only?.stored.family : undefined;
    return (
      family === 'text' ||
      family === 'uuid' ||
      (family === 'integer' && this.firsts.every((text) => !text.includes('.')))
    );
  }

  /** The text of each key's first column, by place. */
  get firsts(): readonly string[] {
    return this.texts[0] ?? [];
  }

  /** The same without `k`, for a list of one, which is quicker to plan. */
  matchesFirst(alias: string): Sql {
    return sql.join(
      this.columns.map(
        (column, index) => sql`${columnIn(alias, column)} = ${operand(column, this.texts[index]?.[0] ?? '')}`,
      ),
      sql` and `,
    );
  }
}

export interface Finding {
  /** Columns that are unique together. */
  readonly by: readonly Column[];
  readonly keys: readonly (readonly unknown[])[];
  /** By default, all. */
  readonly columns?: readonly Column[];
  /** Holds the rows until the transaction ends. */
  readonly lock?: 'update' | 'no key update';
}

/** The row for each key, in one statement. The rules that are conditions have judged them, and no other has. */
export async function findByKeys(
  access: Access,
  table: Table,
  { by, keys, columns = table.columns, lock }: Finding,
): Promise<(Row | undefined)[]> {
  const sight = await sightOf(access, [table]);
  const list = new KeyList(by, keys);
  const found: (Row | undefined)[] = keys.map(() => undefined);
  if (list.positions.length === 0) return found;
  const { budget } = access;
  budget.spend('read', list.positions.length);

  const from = (first: string): Sql =>
    sql.raw(`select ${[first, ...columns.map((column) => asText('t0', column))].join(', ')} from`);
  const [source, visible] = [sql.raw(`${table.quoted} t0`), visibleIn(sight, table, 't0')];
  const make = rowMaker(table, columns, 1);
  const [key] = by;
  if (key && !lock && list.positions.length > 1 && list.isEchoed) {
    const rows = await access.session.rows(
      sql`${from(asText('t0', key))} ${source} where ${columnIn('t0', key)} = any(${operands(key, list.firsts)}) and ${visible}`,
    );
    const byKey = new Map(rows.map((texts) => [texts[0], texts]));
    for (const [place, text] of list.firsts.entries()) {
      const texts = byKey.get(text);
      if (texts) found[list.positions[place] ?? -1] = make(texts);
    }
    return found;
  }

  // In the order of the key, so that two bulk writes cannot each hold what the other waits for.
  const locking = sql.raw(
    lock ? ` order by ${table.key.map(({ quoted }) => `t0.${quoted}`).join(', ')} for ${lock} of t0` : '',
  );
  const rows = await access.session.rows(
    list.positions.length === 1
      ? sql`${from("'1'")} ${source} where ${list.matchesFirst('t0')} and ${visible}${lock ? locking : sql` limit 1`}`
      : sql`${from('k.place::text')} ${list.table} join ${source} on ${list.matches('t0')} where ${visible}${locking}`,
  );
  for (const texts of rows) found[list.positions[Number(texts[0]) - 1] ?? -1] = make(texts);
  return found;
}

/** The same, judged by the rules in code too. */
export async function findVisible(access: Access, table: Table, finding: Finding): Promise<(Row | undefined)[]> {
  return judgedInPlace(access, table, await findByKeys(access, table, finding));
}

/** Undefined in place of each row that a rule in code denies. */
export async function judgedInPlace(
  access: Access,
  table: Table,
  rows: (Row | undefined)[],
): Promise<(Row | undefined)[]> {
  if (!(await access.rulesOf(table, 'read')).other) return rows;
  return mapAll(
    rows,
    (row) => row && after(access.allows(table, row, 'read'), (isAllowed) => (isAllowed ? row : undefined)),
  );
}
