import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import { badUserInput } from '../../../core/request/request-errors.js';
import type { Sql, Texts } from '../statements.js';
import type { Column, Table } from '../table.js';
import { columnIn } from '../table.js';

export interface Term {
  readonly column: Column;
  readonly isDescending: boolean;
}

/** A total order of a table's rows, and its cursors. Nulls sort last ascending, and the key breaks ties. */
export class Order {
  readonly terms: readonly Term[];
  private known: string | undefined;

  constructor(
    private readonly table: Table,
    given: readonly Term[],
  ) {
    const all = [...given, ...table.key.map((column) => ({ column, isDescending: false }))];
    this.terms = all.filter(({ column }, index) => all.findIndex((term) => term.column === column) === index);
  }

  sorting(alias: string, isReversed: boolean): Sql {
    return sql.raw(
      this.terms
        .map(({ column, isDescending }) => `${alias}.${column.quoted}${isDescending === isReversed ? '' : ' desc'}`)
        .join(', '),
    );
  }

  /** @param texts As the database spelled them, which keeps the microseconds that a `Date` would lose. */
  cursorOf(texts: Texts): string {
    return Buffer.from(JSON.stringify([this.signature, ...texts])).toString('base64url');
  }

  /** SQL that holds for the rows on one side of a cursor. */
  beyond(alias: string, cursor: string, side: 'after' | 'before'): Sql {
    const texts = this.textsIn(cursor, side);
    const steps = this.terms.map(({ column, isDescending }, index) => {
      const text = texts[index] ?? null;
      const { family, cast } = column.stored;
      const value =
        text === null
          ? undefined
          : sql`${family === 'timestamptz' ? `${text}Z`.replace('infinityZ', 'infinity') : text}::text::${sql.raw(cast)}`;
      return {
        raw: columnIn(alias, column),
        value,
        isUpward: isDescending === (side === 'before'),
        mayBeNull: column.nullable !== undefined,
      };
    });
    const [first] = steps;
    // Where one comparison of rows says it all, an index can start right at the cursor.
    if (steps.every(({ value, isUpward, mayBeNull }) => value && !mayBeNull && isUpward === first?.isUpward))
      return sql`(${sql.join(steps.map(({ raw }) => raw))}) ${sql.raw(first?.isUpward ? '>' : '<')} (${sql.join(steps.map(({ value }) => value))})`;

    const exact = steps.reduceRight((rest: Sql, { raw, value, isUpward, mayBeNull }) => {
      if (!value) return isUpward ? sql`(${raw} is null and ${rest})` : sql`(${raw} is not null or ${rest})`;
      const past = isUpward
        ? sql`${raw} > ${value}${mayBeNull ? sql` or ${raw} is null` : sql``}`
        : sql`${raw} < ${value}`;
      return sql`(${past} or ${raw} = ${value} and ${rest})`;
    }, sql`false`);
    return first?.value && !first.mayBeNull
      ? sql`${first.raw} ${sql.raw(first.isUpward ? '>=' : '<=')} ${first.value} and ${exact}`
      : exact;
  }

  private get signature(): string {
    const spelled = [this.table.quoted, ...this.terms.map(({ column, isDescending }) => [column.name, isDescending])];
    this.known ??= createHash('sha256').update(JSON.stringify(spelled)).digest('base64url').slice(0, 8);
    return this.known;
  }

  private textsIn(cursor: string, argument: string): Texts {
    try {
      const [signature, ...texts] = JSON.parse(Buffer.from(cursor, 'base64url').toString());
      const isWhole =
        texts.length === this.terms.length &&
        texts.every((text: unknown) => text === null || (typeof text === 'string' && !text.includes('\0')));
      if (signature === this.signature && isWhole) return texts;
    } catch {
      // It gets the same answer as a cursor of another order.
    }
    throw badUserInput(
      `${argument} is not a cursor of this connection in this order. Pass one from an earlier page, unchanged.`,
    );
  }
}
