import { present } from '../../../../core/language/invariants.js';
import { mentions, quotedName, quotedText } from '../../schema/identifiers.js';
import type { Column } from '../../schema/table.js';
import type { Filling } from '../manifest.js';
import type { Diff, Pair } from './changes.js';
import type { Retyping } from './retyping.js';
import { retypingOf } from './retyping.js';

export function fillingOf(column: Column): Filling | undefined {
  if (column.computed) return 'computed';
  return column.default ? 'default' : column.generated ? 'generated' : undefined;
}

/** What is to be done to a table's columns. It is known before anything is planned, since it decides what must make way. */
export interface ColumnPlan {
  readonly retypings: ReadonlyMap<Column, Retyping>;
  /** Computed columns that are dropped and added again. */
  readonly recomputed: ReadonlySet<Column>;
}

export async function planColumns(diff: Diff, pair: Pair): Promise<ColumnPlan> {
  const { table, found, record, disturbed } = pair;
  const [retypings, recomputed] = [new Map<Column, Retyping>(), new Set<Column>()];
  if (!found) return { retypings, recomputed };
  for (const real of found.columns) {
    const column = table.columns.find(({ name }) => name === real.name);
    const retyping = column && (await retypingOf(diff, pair, column, real));
    if (retyping) retypings.set(column, retyping);
    const isDropped = !column && Object.hasOwn(record?.columns ?? {}, real.name);
    if (retyping || isDropped) disturbed.add(real.name);
    else if (!column) diff.unknownColumns.push(`${found.name}.${real.name}`);
    if (!isDropped) continue;
    // A computed column would keep those that it reads from being dropped or retyped.
    diff.alter(
      pair,
      `drop column ${quotedName(real.name)}`,
      real.isComputed ? undefined : 'Loses the values of this column.',
      real.isComputed ? 'drop columns' : 'drop data',
    );
    if (!real.isComputed)
      diff.losses.push(
        `${table.label} no longer has the column ${quotedName(real.name)}. Rename it with @Column({ was: ${quotedText(real.storedAs)} }), or keep it with @GraphQLIgnore`,
      );
  }
  const changing = found.columns.filter(({ name }) => disturbed.has(name));
  for (const column of found.isView ? [] : table.columns) {
    const real = found.columns.find(({ name }) => name === column.name);
    if (!real || column.computed === undefined) continue;
    const isKept =
      real.isComputed && !retypings.has(column) && !changing.some(({ storedAs }) => mentions(real.default, storedAs));
    if (isKept && (await diff.spelling.isSame(column.computed, present(real.default), real.type, found.columns)))
      continue;
    if (!real.isComputed && !diff.manifest) {
      diff.mismatches.push(
        `${column.label} is computed, but its column ${column.quoted} holds values of its own: drop that, and it is made anew`,
      );
      continue;
    }
    if (!real.isComputed)
      diff.losses.push(
        `${column.label} becomes computed, in place of its values. Give the computed member another name`,
      );
    recomputed.add(column);
    disturbed.add(column.name);
    diff.alter(pair, `drop column ${column.quoted}`, undefined, 'drop columns');
  }
  return { retypings, recomputed };
}
