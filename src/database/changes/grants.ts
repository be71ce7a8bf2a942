import { testsIn } from '../../../restrict/truth.js';
import type { Predicate } from '../policy/predicate.js';
import { columnsOf } from '../policy/predicate.js';
import type { Column, Table } from '../schema/table.js';
import type { ChangeMessage } from './messages.js';
import { storedNameOf } from './messages.js';

/**
 * Whether a commit may have made a rule hold, through related rows. Those can only be read as they are now, so the rule then says
 * nothing of whether a row's former values were ever visible.
 */
export function mayHaveGranted(rule: Predicate, altered: ChangeMessage['altered'] = {}, isNegated = false): boolean {
  if (typeof rule === 'boolean') return false;
  if (rule.kind === 'not') return mayHaveGranted(rule.of, altered, !isNegated);
  if (rule.kind !== 'test') return rule.parts.some((part) => mayHaveGranted(part, altered, isNegated));
  if (!('relation' in rule.test)) return false;
  const { relation, quantifier, of } = rule.test;
  const { target, through, to, many } = relation;
  const wantsRows = (quantifier === 'some') !== isNegated;
  const helps = (table: Table, read: readonly Column[], isLink: boolean): boolean => {
    const { hasAdded, hasRemoved, columns = [] } = altered[storedNameOf(table)] ?? {};
    // A new row cannot be what an older one referred to, though a restored one can.
    const hasRowsHelped = wantsRows ? hasAdded && (isLink || table.softDelete) : hasRemoved;
    return Boolean(hasRowsHelped) || read.some(({ name }) => columns.includes(name));
  };
  const read = testsIn(of).flatMap(columnsOf);
  return (
    (through
      ? helps(through.table, [...to, ...through.to], true) || helps(target, read, false)
      : helps(target, [...to, ...read], many === true)) ||
    mayHaveGranted(of, altered, isNegated !== (quantifier === 'none'))
  );
}
