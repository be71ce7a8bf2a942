import { present, zip } from '../../../core/language/invariants.js';
import { encodeWhole } from '../schema/codecs.js';
import type { Column } from '../schema/table.js';
import type { Expression, Source } from './tree.js';
import { output, unnest } from './tree.js';
import { operand, operands } from './values.js';

/** Keys as a source of a statement. What no row can have is left out. */
export class KeyList {
  /** For each key that is left, its position in the list that was given. */
  readonly positions: number[] = [];
  private readonly texts: string[][];

  constructor(
    private readonly columns: readonly Column[],
    keys: readonly (readonly unknown[])[],
  ) {
    this.texts = columns.map(() => []);
    for (const [position, key] of keys.entries()) {
      const texts = columns.map((column, index) => encodeWhole(column, key[index]));
      if (!texts.every((text) => typeof text === 'string')) continue;
      this.positions.push(position);
      for (const [index, text] of texts.entries()) present(this.texts[index]).push(text);
    }
  }

  /** A row for each key, with its values and its place. One key needs no source, and is quicker to plan without. */
  get rows(): { readonly from: Source[]; readonly values: Expression[]; readonly place?: Expression } {
    const lists = zip(this.columns, this.texts);
    if (this.positions.length === 1)
      return { from: [], values: lists.map(([column, [text]]) => operand(column, present(text))) };
    const source = unnest(...lists.map(([column, texts]) => operands(column, texts)));
    return {
      from: [source],
      values: lists.map((_, index) => output(source, index)),
      place: output(source, lists.length),
    };
  }

  /** The position of the key at a `place`, as a statement gave it. */
  positionAt(place: string | null | undefined): number {
    return present(this.positions[Number(place) - 1]);
  }

  /** The texts of several keys of one column that gives each back as it was sent, so that rows can be paired without a place. */
  get echoed(): readonly string[] | undefined {
    const [[column, ...others], [texts = []]] = [this.columns, this.texts];
    const family = others.length === 0 && texts.length > 1 && !column?.list ? column?.stored.family : undefined;
    const isEchoed =
      family === 'text' || family === 'uuid' || (family === 'integer' && texts.every((text) => !text.includes('.')));
    return isEchoed ? texts : undefined;
  }
}
