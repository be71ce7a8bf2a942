import { present } from '../../../../core/language/invariants.js';
import type { Session } from '../../connection/session.js';
import type { CatalogColumn, CatalogTable } from '../../schema/catalog.js';
import { quotedName } from '../../schema/identifiers.js';
import type { Table } from '../../schema/table.js';
import type { Manifest, TableRecord } from '../manifest.js';
import type { NamedColumn } from './spelling.js';
import { Spelling } from './spelling.js';

export interface Change {
  readonly sql: string;
  /** What whoever reviews it should know, such as that it locks a table for long. */
  readonly caution?: string;
  /** Only if the model works without it: how the database differs until it has run. */
  readonly drift?: string;
}

/** Statements run in this order. `tables` has each table with its own columns, constraints and indexes. */
const PHASES = [
  'schemas',
  'drop views',
  'renames',
  'drop links',
  'drop objects',
  'drop columns',
  'tables',
  'links',
  'drop data',
  'views',
] as const;

type Phase = (typeof PHASES)[number];

/** A table of the model, beside what the database has of it. */
export interface Pair {
  readonly table: Table;
  /** SQL: its name before any rename. */
  readonly storedAs: string;
  /** Under the names that the renames give. What is to be dropped leaves it. Undefined for a new table. */
  found: FoundTable | undefined;
  /** What earlier migrations have made of it, under the same names. */
  readonly record: TableRecord | undefined;
  /** The names of its constraints and indexes that are just as the model has them. */
  readonly claimed: Set<string>;
  /** The columns that get another type, or are dropped. No view can stand on those meanwhile. */
  readonly disturbed: Set<string>;
}

export type FoundColumn = CatalogColumn & NamedColumn;

export interface FoundTable extends Omit<CatalogTable, 'columns' | 'indexes'> {
  readonly columns: readonly FoundColumn[];
}

export const LOCKS_ALL = 'Blocks reads and writes of the table while it goes through every row.';

/** One comparison of a model with a database, and what it has found so far. */
export class Diff {
  /** What no statement of ours may mend. */
  readonly mismatches: string[] = [];
  /** The same, where the model works all the same. */
  readonly drifts: string[] = [];
  /** The data that the statements lose, each with its remedies. */
  readonly losses: string[] = [];
  /** Columns that no class has, as `table.column`. They are left alone. */
  readonly unknownColumns: string[] = [];
  private readonly phases = new Map<Phase, Change[]>(PHASES.map((phase) => [phase, []]));
  private readonly taken: Set<string>;
  private readonly asking: Spelling | undefined;

  /**
   * @param session Without one, the database is taken to be empty.
   * @param manifest With one, the statements are for a migration file: they run on other databases, which may hold any rows,
   * and they drop what the model has made and no longer has.
   */
  constructor(
    readonly catalog: readonly CatalogTable[],
    private readonly session: Session | undefined,
    readonly manifest: Manifest | undefined,
  ) {
    this.asking = session && new Spelling(session);
    this.taken = new Set(
      catalog.flatMap((table) => [table, ...table.allIndexes, ...table.constraints].map(({ name }) => name)),
    );
  }

  /** Only what has been found is asked about. */
  get spelling(): Spelling {
    return present(this.asking);
  }

  get statements(): Change[] {
    return [...this.phases.values()].flat();
  }

  add(phase: Phase, sql: string, caution?: string): void {
    present(this.phases.get(phase)).push({ sql, caution });
  }

  /** A caution concerns only a table that may hold rows. */
  alter({ table, found }: Pair, action: string, caution?: string, phase: Phase = 'tables'): void {
    this.add(phase, `alter table ${table.quoted} ${action}`, found && caution);
  }

  /** A change that the model works without, so that `sync` goes on if PostgreSQL refuses it. */
  attempt({ table }: Pair, action: string, drift: string | undefined, caution?: string): void {
    present(this.phases.get('tables')).push({ sql: `alter table ${table.quoted} ${action}`, caution, drift });
  }

  /** Takes a constraint or an index out of the database, and out of what was found. */
  drop(pair: Pair, name: string): void {
    const found = present(pair.found);
    const constraint = found.constraints.find((each) => each.name === name);
    const isConstraint = found.allIndexes.some((each) => each.name === name && each.isConstraint);
    if (constraint || isConstraint)
      this.alter(
        pair,
        `drop constraint ${quotedName(name)}`,
        undefined,
        constraint?.kind === 'f' ? 'drop links' : 'drop objects',
      );
    else this.add('drop objects', `drop index ${quotedName(pair.table.model.schema, name)}`);
    const isKept = (each: { readonly name: string }): boolean => each.name !== name;
    pair.found = {
      ...found,
      constraints: found.constraints.filter(isKept),
      allIndexes: found.allIndexes.filter(isKept),
    };
    this.taken.delete(name);
  }

  /** In a file each object has its name, by PostgreSQL's own pattern, so that it is the same in every database. It ends in a space. */
  nameFor(word: '' | 'constraint ', { model }: Table, columns: readonly string[], suffix: string): string {
    if (!this.manifest) return '';
    let stem = [model.name, ...columns].join('_');
    while (Buffer.byteLength(stem) > 54) stem = [...stem].slice(0, -1).join('');
    let name = `${stem}_${suffix}`;
    for (let number = 1; this.taken.has(name); number++) name = `${stem}_${suffix}${number}`;
    this.taken.add(name);
    return `${word}${quotedName(name)} `;
  }

  async hasRows({ storedAs }: Pair, condition: string): Promise<boolean> {
    return (
      (
        await present(this.session).rows({
          sql: `select 'row' from ${storedAs} where ${condition} limit 1`,
          values: [],
          isRead: true,
        })
      ).length > 0
    );
  }
}

export function isOwned({ record }: Pair, name: string): boolean {
  return record?.objects?.includes(name) === true;
}
