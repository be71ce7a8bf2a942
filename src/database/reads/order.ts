import { createHash } from 'node:crypto';
import { zip } from '../../../core/language/invariants.js';
import { badUserInput } from '../../../core/request/request-errors.js';
import type { Texts } from '../connection/driver.js';
import type { Cells } from '../policy/visible.js';
import { literalOf, spellingOf } from '../schema/codecs.js';
import type { Column, Table } from '../schema/table.js';
import type { Expression } from '../sql/tree.js';
import { and, binary, call, is } from '../sql/tree.js';
import { bound } from '../sql/values.js';
import { tieBreakersOf } from './derived.js';
import type { Term } from './plan.js';

/** A part of an order that an index can start right at. */
export interface IndexRange {
  readonly where: Expression;
  /** The terms that sort its rows. */
  readonly terms: readonly Term[];
}

/** A total order of a table's rows, and its cursors. Nulls sort last ascending, and the key breaks ties. */
export class Order {
  readonly terms: readonly Term[];
  private known: string | undefined;

  constructor(
    private readonly table: Table,
    given: readonly Term[],
  ) {
    const ties = table.key.length > 0 ? table.key : tieBreakersOf(table);
    const all = [...given, ...ties.map((column) => ({ column, isDescending: false }))];
    this.terms = all.filter(({ column }, index) => all.findIndex((term) => term.column.name === column.name) === index);
  }

  /** @param selected One text for each term. A cursor has them as the database spells them, with every digit. */
  cursorOf(selected: Texts): string {
    const texts = zip(this.terms, selected).map(([{ column }, text]) =>
      text === null ? null : spellingOf(column, text),
    );
    return this.signed(texts);
  }

  /** The cursor of a row without a key. */
  cursorAt(position: number): string {
    return this.signed([String(position)]);
  }

  positionIn(cursor: string, argument: string): number {
    return Number(this.textsIn(cursor, argument, (texts) => texts.length === 1 && /^\d{1,15}$/.test(texts.join()))[0]);
  }

  /** The rows on one side of a cursor, as ranges that share no row. */
  beyond(row: Cells, cursor: string, side: 'after' | 'before'): IndexRange[] {
    const steps = zip(this.terms, this.textsIn(cursor, side)).map(([{ column, isDescending }, text]) => ({
      column,
      cell: row.cell(column),
      value: text === null ? null : bound(literalOf(column, text), column.stored.cast),
      isUpward: isDescending === (side === 'before'),
    }));
    const ranges: IndexRange[] = [];
    let [tied, terms] = [true as Expression, this.terms];
    for (const [index, { column, cell, value, isUpward }] of steps.entries()) {
      const rest = steps.slice(index);
      // No index gives its rows in the key's order, and the key's own can do that only if the column is left out.
      const next = steps[index + 1]?.column;
      const amongNulls =
        next && !this.table.isIndexed(column, next) ? terms.filter((term) => term.column !== column) : terms;
      if (value === null) {
        if (!isUpward) ranges.push({ where: and(tied, is(cell, 'not null')), terms });
        [tied, terms] = [and(tied, is(cell, 'null')), amongNulls];
        continue;
      }
      if (isUpward && mayBeNull(column)) ranges.push({ where: and(tied, is(cell, 'null')), terms: amongNulls });
      // One comparison of rows may say all that is left.
      const isLast = rest
        .slice(1)
        .every((step) => step.value !== null && step.isUpward === isUpward && !(isUpward && mayBeNull(step.column)));
      const compared = isLast ? rest : rest.slice(0, 1);
      const past = binary(
        call('row', ...compared.map((step) => step.cell)),
        isUpward ? '>' : '<',
        call('row', ...compared.map((step) => step.value)),
      );
      ranges.push({ where: and(tied, past), terms });
      if (isLast) break;
      tied = and(tied, binary(cell, '=', value));
    }
    return ranges;
  }

  private signed(texts: Texts): string {
    return Buffer.from(JSON.stringify([this.signature, ...texts])).toString('base64url');
  }

  private get signature(): string {
    const spelled = [this.table.quoted, ...this.terms.map(({ column, isDescending }) => [column.name, isDescending])];
    this.known ??= createHash('sha256').update(JSON.stringify(spelled)).digest('base64url').slice(0, 8);
    return this.known;
  }

  private textsIn(
    cursor: string,
    argument: string,
    fits = (texts: Texts): boolean => texts.length === this.terms.length,
  ): Texts {
    try {
      const [signature, ...texts] = JSON.parse(Buffer.from(cursor, 'base64url').toString());
      const isWhole =
        fits(texts) &&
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

function mayBeNull({ nullable, restricted, owner }: Column): boolean {
  return nullable !== undefined || owner.isView || restricted === 'read';
}
