import { present } from '../../../core/language/invariants.js';
import { mentions, quotedName, quotedText } from '../schema/identifiers.js';
import type { Column } from '../schema/table.js';
import { misfitOf } from '../schema/verify.js';
import type { FoundColumn, Pair } from './changes.js';
import { type Diff, LOCKS_ALL } from './changes.js';
import { columnDefinition, defaultOf, isIdentity, isIdentityType } from './definitions.js';
import type { Filling } from './manifest.js';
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
    diff.alter(
      pair,
      `drop column ${column.quoted}`,
      'An index on it that was written by hand goes with it.',
      'drop columns',
    );
  }
  return { retypings, recomputed };
}

export async function changeColumns(diff: Diff, pair: Pair, { retypings, recomputed }: ColumnPlan): Promise<void> {
  const { table } = pair;
  const found = present(pair.found);
  const realOf = (column: Column): FoundColumn | undefined =>
    recomputed.has(column) ? undefined : found.columns.find(({ name }) => name === column.name);
  // A column that is added may read the others: by its fill, or because it is computed.
  const rank = (column: Column): number => (realOf(column) ? 0 : column.computed ? 3 : column.fill ? 2 : 1);
  for (const column of table.columns.toSorted((a, b) => rank(a) - rank(b))) {
    const real = realOf(column);
    if (found.isView && !real)
      diff.mismatches.push(`${column.label} has no column ${column.quoted} in the view ${table.quoted}`);
    if (real && !retypings.has(column)) addLabels(diff, column, real);
    if (found.isView) continue;
    if (!real) await addColumn(diff, pair, column);
    else if (retypings.has(column) || !misfitOf(column, real))
      await changeColumn(diff, pair, column, real, retypings.get(column));
  }
}

function addLabels(diff: Diff, { values = [], label }: Column, { labels, type, cast }: FoundColumn): void {
  for (const value of labels ? values.filter((each) => !labels.includes(String(each))) : []) {
    if (!diff.manifest) return void diff.mismatches.push(`${label} may be ${value}, which the type ${type} lacks`);
    diff.add(
      'schemas',
      `alter type ${cast} add value if not exists ${quotedText(String(value))}`,
      'The value can be used only from the next file on.',
    );
  }
}

async function addColumn(diff: Diff, pair: Pair, column: Column): Promise<void> {
  const { label, nullable, fill, computed } = column;
  if (fill !== undefined) {
    diff.alter(pair, `add column ${columnDefinition({ ...column, nullable: 'null' })}`);
    fillRows(diff, pair, column, '');
    if (!nullable) diff.alter(pair, `alter column ${column.quoted} set not null`);
    return;
  }
  const isWorkedOut = computed !== undefined || isIdentity(column);
  const fallback = defaultOf(column);
  // A default that is the same for all rows is only noted.
  const caution =
    isWorkedOut || (/\w\(/.test(fallback ?? '') && !/^(?:'|now\(\)$)/.test(fallback ?? '')) ? LOCKS_ALL : undefined;
  if (nullable || isWorkedOut || fallback !== undefined || !(diff.manifest || (await diff.hasRows(pair, 'true'))))
    diff.alter(pair, `add column ${columnDefinition(column)}`, caution);
  else
    diff.mismatches.push(
      `${label} is required, and the rows of ${pair.table.quoted} have no value for it: make it optional, or give it a default or @Column({ fill })`,
    );
}

function fillRows(diff: Diff, { table, found }: Pair, { quoted, fill }: Column, where: string): void {
  diff.add(
    'tables',
    `update ${table.quoted} set ${quoted} = (${fill})${where}`,
    'Holds the locks of this file while it goes through every row.',
  );
  // PostgreSQL alters no table that has checks still to make.
  if (found?.constraints.some(({ definition }) => /\bDEFERRABLE\b/.test(definition)))
    diff.add('tables', 'set constraints all immediate');
}

async function changeColumn(
  diff: Diff,
  pair: Pair,
  column: Column,
  real: FoundColumn,
  retyping: Retyping | undefined,
): Promise<void> {
  const { table, record, found } = pair;
  const { label, quoted, nullable } = column;
  const alter = (action: string, caution?: string): void =>
    diff.alter(pair, `alter column ${quoted} ${action}`, caution);
  const made =
    record?.columns && Object.hasOwn(record.columns, column.name) ? record.columns[column.name]?.[1] : undefined;
  const isCleared = retyping?.converts === true || (made !== undefined && made !== fillingOf(column));
  if (isCleared && (real.isGenerated || real.default !== null))
    alter(`drop ${real.isIdentity ? 'identity' : real.isComputed ? 'expression' : 'default'}`);
  const [isGenerated, stored] = isCleared ? [false, null] : [real.isGenerated, real.default];

  if (retyping)
    diff.attempt(pair, `alter column ${quoted} type ${column.type}${retyping.using}`, retyping.drift, retyping.caution);
  if (retyping && stored !== null && real.sequence && isIdentityType(column.type))
    diff.add('tables', `alter sequence ${real.sequence} as ${column.type}`);

  // An identity column cannot hold null.
  if (nullable && !real.isNullable && (isCleared || !real.isIdentity)) alter('drop not null');
  else if (!nullable && real.isNullable && table.type) {
    const isFilled = column.fill !== undefined;
    if (isFilled && !retyping?.converts) fillRows(diff, pair, column, ` where ${quoted} is null`);
    if (!isFilled && !diff.manifest && (await diff.hasRows(pair, `${quotedName(real.storedAs)} is null`)))
      diff.mismatches.push(
        `${label} is required, but ${table.quoted} has rows in which it is null: give it @Column({ fill })`,
      );
    else
      alter(
        'set not null',
        isFilled ? LOCKS_ALL : `${LOCKS_ALL} Fails on a null, unless @Column({ fill }) gives it a value.`,
      );
  }

  const fallback = defaultOf(column);
  if (isGenerated || column.computed) return;
  if (column.default && fallback !== undefined) {
    if (stored === null || retyping || !(await diff.spelling.isSame(fallback, stored, real.type)))
      alter(`set default ${fallback}`);
    return;
  }
  // A trigger may be what generates it.
  const isElsewhere =
    !isCleared && (stored !== null || real.hasDomainDefault || found?.fillsRows || found?.isPartition);
  if (!column.generated || isElsewhere) return;
  const actual = { ...column, type: retyping ? column.type : real.type };
  const drift = `${label} is generated, but nothing gives its column ${quoted} a value`;
  if (isIdentity(actual)) {
    diff.attempt(pair, `alter column ${quoted} add generated by default as identity`, drift);
    const sequence = `pg_get_serial_sequence(${quotedText(table.quoted)}, ${quotedText(column.name)})`;
    diff.add('tables', `select setval(${sequence}, max(${quoted})) from ${table.quoted} having max(${quoted}) > 0`);
  } else if (defaultOf(actual)) diff.attempt(pair, `alter column ${quoted} set default ${defaultOf(actual)}`, drift);
  else if (table.key.includes(column) && actual.type !== column.type)
    diff.drifts.push(`${drift}: add @Column({ generated: false }), or a default`);
}
