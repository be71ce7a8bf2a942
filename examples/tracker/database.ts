import { readFile } from 'node:fs/promises';
import { PGlite } from '@electric-sql/pglite';

/** An embedded Postgres that starts from `seed.sql`. Every value reaches it as a parameter. */
export class Database {
  /** How many statements have run. */
  statements = 0;

  private constructor(private readonly postgres: PGlite) {}

  static async open(): Promise<Database> {
    const postgres = await PGlite.create();
    await postgres.exec(await readFile(new URL('seed.sql', import.meta.url), 'utf8'));
    return new Database(postgres);
  }

  /** Runs the statement in a template, with each `${value}` as a parameter. Columns come back in camel case. */
  async rows<Row>(strings: TemplateStringsArray, ...values: unknown[]): Promise<Row[]> {
    this.statements++;
    const { rows } = await this.postgres.sql<object>(strings, ...values);
    const camelCase = (column: string): string => column.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    // The statement decides the shape of a row, and the caller names it.
    return rows.map(
      (row) => Object.fromEntries(Object.entries(row).map(([column, value]) => [camelCase(column), value])) as Row,
    );
  }

  close(): Promise<void> {
    return this.postgres.close();
  }
}
