import type { WriteOperation } from '../../../core/values/where.js';
import { cellOf } from '../schema/rows.js';
import type { Column, Relation, Table } from '../schema/table.js';
import type { Draft } from './drafts.js';
import { rowsOf } from './drafts.js';
import { hooksOn } from './hooks.js';
import type { Knowledge, Test } from './inquiry.js';
import { AS_IT_STANDS } from './inquiry.js';
import type { Created } from './prospects.js';
import { assuming, isOwnKey, without } from './prospects.js';

/** Says what is still to come for the rows of one statement. Only two things can be: values, and the rows below. */
export class Foresight {
  private readonly hasAfterHook: boolean;
  /** Whether a row that this write has created is still to run a hook, which may give its founder their rights. */
  private readonly hasFounder: boolean;

  constructor(
    private readonly table: Table,
    operation: WriteOperation,
    private readonly created: Created,
  ) {
    this.hasAfterHook = hooksOn(table, 'after', operation).length > 0;
    this.hasFounder = [...created.keys()].some((each) => hooksOn(each, 'after', 'create').length > 0);
  }

  /**
   * What is known ahead of the end.
   *
   * @param isForReading The read rules will be made afresh, so what they may have looked up about a new row waits.
   */
  ahead(isForReading: boolean, drafts: readonly Draft[]): Knowledge {
    const { table, created } = this;
    const stored = drafts.filter(({ isStored, previous }) => isStored && !previous);
    return {
      lacks: (draft, column) => !draft.isStored && this.isFilled(draft, column),
      waits: (draft, test) => this.isToCome(draft, test) || (isForReading && this.isLookedUp(draft, test)),
      isEmpty: (draft, relation) => !draft.previous && !relation.onDelete,
      boundsOf(test) {
        const asked = stored.length > 0 ? without(table, rowsOf(stored), test) : test;
        return [assuming(true, asked, created, isForReading), assuming(false, asked, created, false)];
      },
    };
  }

  /** What is known at the end. Read rules that stand in still leave to their fresh selves what those may have looked up. */
  atTheEnd(isForReading: boolean): Knowledge {
    return {
      ...AS_IT_STANDS,
      waits: (draft, test) => isForReading && this.isLookedUp(draft, test),
      isEmpty: (draft, relation) => !draft.previous && !relation.onDelete && !this.mayGrow(draft, relation),
      boundsOf: (test) => [isForReading ? assuming(true, test, this.created, true) : test, test],
    };
  }

  isToCome(draft: Draft, test: Test): boolean {
    if ('column' in test) return false;
    return 'relation' in test ? this.mayGrow(draft, test.relation) : this.hasFounder && draft.item.tie?.isNew === true;
  }

  /** Whether a row is new, and more of its write follows. */
  isFounding({ previous, given, item }: Draft): boolean {
    return (
      !previous && (this.hasAfterHook || this.table.hasTriggers || given.nested.size > 0 || item.tie?.isNew === true)
    );
  }

  private isFilled({ row, previous }: Draft, { member, stored }: Column): boolean {
    if (stored.isComputed) return true;
    return !previous && (stored.isFilled === true || this.table.hasTriggers) && cellOf(row, member) === undefined;
  }

  private mayGrow(draft: Draft, relation: Relation): boolean {
    if (relation.onDelete) return false;
    // A view may be made of the very row that is written.
    if (draft.given.nested.has(relation) || (relation.through?.table ?? relation.target).isView) return true;
    return this.isFounding(draft) || (!draft.previous && draft.item.tie !== undefined);
  }

  private isLookedUp(draft: Draft, test: Test): boolean {
    if ('relation' in test) return false;
    if (!('column' in test)) return this.isFounding(draft);
    const { tie } = draft.item;
    return (
      (tie?.isNew === true && tie.set?.has(test.column) === true) ||
      (this.isFounding(draft) && isOwnKey(this.table, test.column))
    );
  }
}
