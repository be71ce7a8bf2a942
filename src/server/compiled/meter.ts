import type { ExecutionResult, GraphQLError } from 'graphql';
import { tooManyBytes } from '../../../core/request/request-errors.js';
import { noteSize } from '../limits/large-answers.js';
import { sizeOf, sizeOfText, WIDEST_UNIT } from '../limits/sizes.js';

/** Counts an answer while it grows, and stops it. It never counts more than the answer takes as JSON. */
export class Meter {
  /** Why the whole run has ended. */
  stopped: GraphQLError | undefined;
  /** The root fields of a mutation that have begun. A client that gets no answer must not simply send those again. */
  readonly mutations: string[] = [];
  private spent = 0;
  /** Up to here the answer fits however its text is escaped, so a length will do. */
  private readonly safe: number;

  constructor(private readonly most: number) {
    this.safe = most / WIDEST_UNIT;
  }

  /** It throws once the run has been stopped. */
  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent > this.most) this.stopped ??= tooManyBytes(this.most);
    if (this.stopped) throw this.stopped;
  }

  /** A leaf, or an error. The next `spend` sees whether it was too much. */
  count(value: unknown): void {
    if (typeof value === 'string')
      this.spent += this.spent < this.safe ? value.length + 2 : this.spent > this.most ? 0 : sizeOfText(value);
    else this.spent += typeof value === 'object' ? sizeOf(value, this.most - this.spent) : 1;
  }

  /** The result, or the refusal in its place. */
  conclude(result: ExecutionResult): ExecutionResult {
    if (!this.stopped && this.spent > this.safe && (this.spent > this.most || sizeOf(result, this.most) > this.most))
      this.stopped = tooManyBytes(this.most);
    noteSize(result, this.spent);
    if (this.stopped && this.mutations.length > 0) this.stopped.extensions.ran = this.mutations;
    return this.stopped ? { errors: [this.stopped], data: null } : result;
  }
}
