import { present } from '../../../../core/language/invariants.js';
import { mentions, quotedName, quotedText } from '../../schema/identifiers.js';
import type { Column } from '../../schema/table.js';
import { misfitOf } from '../../schema/verify.js';
import { madeOf } from '../manifest.js';
import type { FoundColumn, Pair } from './changes.js';
import { type Diff, LOCKS_ALL } from './changes.js';
import type { ColumnPlan } from './column-plan.js';
import { fillingOf } from './column-plan.js';
import { columnDefinition, defaultOf, isIdentity, isIdentityType } from './definitions.js';
import type { Retyping } from './retyping.js';

export async function changeColumns(diff: Diff, pair: Pair, { retypings, recomputed }: ColumnPlan): Promise<void> {
  const { table } = pair;
  const found = present(pair.found);
  const realOf = (column: Column): FoundColumn | undefined =>
    recomputed.has(column) ? undefined : found.columns.find(({ name }) => name === column.name);
  const kept = table.columns.flatMap((column) => {
    const real = realOf(column);
    if (found.isView && !real)
      diff.mismatches.push(`${column.label} has no column ${column.quoted} in the view ${table.quoted}`);
    if (real && !retypings.has(column)) addLabels(diff, column, real);
    return real && (retypings.has(column) || !misfitOf(column, real))
      ? { column, real, retyping: retypings.get(column) }
      : [];
  });
  if (found.isView) return;

  // Every fill reads the row as it was. So new columns are filled first, and all others are converted in one statement.
  const added = table.columns.filter((column) => !realOf(column));
  for (const column of added
    .filter(({ computed }) => !computed)
    .sort((a, b) => Number(a.fill !== undefined) - Number(b.fill !== undefined)))
    await addColumn(diff, pair, column);
  for (const { column, real, retyping } of kept) {
    if (column.fill !== undefined && !column.nullable && real.isNullable && !retyping?.converts)
      fillRows(diff, pair, column, ` where ${column.quoted} is null`);
    if (isCleared(pair, column, retyping) && (real.isGenerated || real.default !== null))
      diff.alter(
        pair,
        `alter column ${column.quoted} drop ${real.isIdentity ? 'identity' : real.isComputed ? 'expression' : 'default'}`,
      );
  }
  const conversions = kept.flatMap(({ column, retyping }) => (retyping?.converts ? { ...retyping, column } : []));
  const actions = conversions.map(({ column, using }) => `alter column ${column.quoted} type ${column.type}${using}`);
  if (conversions[0]) diff.alter(pair, actions.join(',\n  '), conversions[0].caution);
  for (const { column, real, retyping } of kept) await changeColumn(diff, pair, column, real, retyping);
  for (const column of added.filter(({ computed }) => computed)) await addColumn(diff, pair, column);
}

/** Whether a column loses the way in which the database has filled it so far. */
function isCleared({ record }: Pair, column: Column, retyping: Retyping | undefined): boolean {
  const filling = madeOf(record, column.name)?.filling;
  return retyping?.converts === true || (filling !== undefined && filling !== fillingOf(column));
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
    // Unlike an update, this fires no trigger. But it can hold no query.
    if (mentions(fill, 'select')) fillRows(diff, pair, column, '');
    else diff.alter(pair, `alter column ${column.quoted} type ${column.type} using (${fill})`, LOCKS_ALL);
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
    "Fires the table's triggers, and holds the locks of this file while it goes through every row.",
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
  const { table, found } = pair;
  const { label, quoted, nullable } = column;
  const alter = (action: string, caution?: string): void =>
    diff.alter(pair, `alter column ${quoted} ${action}`, caution);
  const isEmptied = isCleared(pair, column, retyping);
  const [isGenerated, stored] = isEmptied ? [false, null] : [real.isGenerated, real.default];

  if (retyping && !retyping.converts)
    diff.attempt(pair, `alter column ${quoted} type ${column.type}${retyping.using}`, retyping.drift, retyping.caution);
  if (retyping && stored !== null && real.sequence && isIdentityType(column.type))
    diff.add('tables', `alter sequence ${real.sequence} as ${column.type}`);

  // An identity column cannot hold null.
  if (nullable && !real.isNullable && (isEmptied || !real.isIdentity)) alter('drop not null');
  else if (!nullable && real.isNullable && table.type) {
    const isFilled = column.fill !== undefined;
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
    !isEmptied && (stored !== null || real.hasDomainDefault || found?.fillsRows || found?.isPartition);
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
