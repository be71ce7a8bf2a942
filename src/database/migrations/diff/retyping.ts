import { mentions } from '../../schema/identifiers.js';
import type { Column } from '../../schema/table.js';
import { misfitOf } from '../../schema/verify.js';
import { madeOf } from '../manifest.js';
import type { FoundColumn, Pair } from './changes.js';
import { type Diff, LOCKS_ALL } from './changes.js';
import { digestOf } from './definitions.js';
import { isInstant, isWidening } from './widening.js';

export interface Retyping {
  /** The `using` clause, with a space before it. */
  readonly using: string;
  /** Whether the values change their kind, so that the column's default and foreign keys cannot stay meanwhile. */
  readonly converts: boolean;
  readonly caution?: string;
  /** Only if the member can be read from the column as it is: how that differs. */
  readonly drift?: string;
}

/** How a column gets the model's type. Undefined if it keeps its own, which is reported where that is not the model's. */
export async function retypingOf(
  diff: Diff,
  { record, found }: Pick<Pair, 'record' | 'found'>,
  column: Column,
  real: FoundColumn,
): Promise<Retyping | undefined> {
  const { label, type, quoted } = column;
  const [misfit, made] = [misfitOf(column, real), madeOf(record, column.name)];
  // A fill belongs to one change. Once a migration has had it, it never runs on the column's values again.
  const fill = column.fill !== undefined && made?.fill !== digestOf(column.fill) ? column.fill : undefined;
  const isConverted = [column.name, real.storedAs].some((name) => mentions(fill, name));
  const conversion = {
    using: ` using (${fill})`,
    converts: true,
    caution: `${LOCKS_ALL} Replaces each value by its fill.`,
  };
  if (isConverted && made) return conversion;
  // Where the class names no type, any will do that holds its values, until the class itself changes.
  const isTooNarrow = column.kind === 'BigInt' && /^int[24]$/.test(real.base) && made === undefined;
  if (!(misfit || column.isStated || isTooNarrow || isConverted || (made !== undefined && made.type !== type)))
    return undefined;
  const wanted = type === real.type ? type : await diff.spelling.ofType(type);
  const drift = misfit ? undefined : `${label} is ${type}, but its column ${quoted} is ${real.type}`;
  const refuse = (remedy: string): undefined =>
    void (misfit ? diff.mismatches : diff.drifts).push(`${misfit ?? drift}${remedy}`);
  if (wanted === undefined || wanted === real.type || found?.isView || found?.isPartition)
    return misfit || (wanted !== undefined && wanted !== real.type) ? refuse('') : undefined;

  if (isWidening(real.type, wanted)) {
    if (isConverted)
      return void diff.mismatches.push(
        `${label} grows to ${type}, and has a fill that may be an earlier change's: remove that, or write a migration`,
      );
    // By way of its text, a real keeps the value that it was shown with.
    const using = real.base === 'float4' ? ` using ${quoted}::text::${type}` : '';
    return { using, converts: false, drift, caution: isInstant(real.type, wanted) ? undefined : LOCKS_ALL };
  }
  if (column.computed) return { using: '', converts: true };
  if (fill !== undefined) return conversion;
  if (!diff.manifest) return refuse(`: convert it with @Column({ fill })`);
  diff.losses.push(
    `${label} changes from ${real.type} to ${type}, which may not hold its values. Convert them with ${column.fill ? 'a new fill, since its own has run already' : '@Column({ fill })'}`,
  );
  // Numbers are rounded. All else goes by way of its text, which every type has.
  const isRounded = [real.type, wanted].every((each) => /^(?:smallint|integer|bigint|numeric|real|double)/.test(each));
  return { using: ` using ${quoted}${isRounded ? '' : '::text'}::${type}`, converts: true, caution: LOCKS_ALL };
}
