import { limitExceeded } from '../../../core/request/request-errors.js';

/** Counts the rows of one operation. */
export class Budget {
  private read = 0;
  private shown = 0;
  private written = 0;

  constructor(private readonly most: number) {}

  /** The most rows that the next statement need fetch: one more than are allowed. */
  get limit(): number {
    return Math.min(this.most - this.read + 1, Number.MAX_SAFE_INTEGER);
  }

  /** Rows that were read once can be shown under many parents, so both are counted. */
  spend(kind: 'read' | 'shown' | 'written', rows: number): void {
    this[kind] += rows;
    if (this[kind] > this.most)
      throw limitExceeded('maxRows', `This exceeds the limit of ${this.most} rows an operation.`);
  }
}
