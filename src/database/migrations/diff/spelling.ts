import { stateOf } from '../../connection/errors.js';
import type { Session } from '../../connection/session.js';
import { quotedName } from '../../schema/identifiers.js';

/** A column as it is stored, with the name that it is about to have. */
export interface NamedColumn {
  readonly name: string;
  readonly storedAs: string;
  readonly type: string;
}

/** PostgreSQL respells what it stores, so it is asked how it would spell the model's SQL. Nothing is run. */
export class Spelling {
  private readonly types = new Map<string, string | undefined>();

  constructor(private readonly session: Session) {}

  /** Undefined for what is no type, such as `serial`. */
  async ofType(type: string): Promise<string | undefined> {
    if (!this.types.has(type)) {
      const output = await this.outputOf(`cast(null as ${type})`);
      this.types.set(type, output && /^(?:NULL|\(.*\))::(.*)$/s.exec(output)?.[1]);
    }
    return this.types.get(type);
  }

  /**
   * Whether the model's expression is the one that the database has.
   *
   * @param over The columns that they may name: the model's by their new names, the database's by their stored ones.
   */
  async isSame(wanted: string, stored: string, type: string, over: readonly NamedColumn[] = []): Promise<boolean> {
    if (wanted === stored && over.every(({ name, storedAs }) => name === storedAs)) return true;
    const side = (sql: string, as: 'name' | 'storedAs'): string =>
      `lateral (select (${sql}\n)::${type} as value from (select ${over.map((column, place) => `c${place} as ${quotedName(column[as])}`).join(', ')}) own) "${as}"`;
    const row = `json_to_record('{}') base(${[...over.map((column, place) => `c${place} ${column.type}`), 'c text'].join(', ')})`;
    const output = await this.outputOf(
      `"name".value, "storedAs".value from ${row}, ${side(wanted, 'name')}, ${side(stored, 'storedAs')}`,
    );
    const half = output?.slice(0, (output.length - 2) / 2);
    return output === `${half}, ${half}`;
  }

  /** Undefined if PostgreSQL refuses it, as it does the name of a column that is still to be added. */
  private async outputOf(selection: string): Promise<string | undefined> {
    try {
      const sql = `explain (verbose, costs off, format json) select ${selection}`;
      const { rows } = await this.session.atomically((inside) =>
        inside.run({ sql, values: [], isOurs: true, isRead: true }),
      );
      // Both drivers parse JSON.
      const [[[{ Plan }]]] = rows as [[[{ Plan: { Output: string[] } }]]];
      return Plan.Output.join(', ');
    } catch (error) {
      if (stateOf(error)) return undefined;
      throw error;
    }
  }
}
