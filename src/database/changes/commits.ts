import { randomUUID } from 'node:crypto';
import type { WriteOperation } from '../../../core/values/where.js';
import { identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellsOf, differences } from '../schema/rows.js';
import type { Table } from '../schema/table.js';
import type { Alteration, ChangeMessage } from './messages.js';
import { messageOf, storedNameOf } from './messages.js';

/** A row, and the class through which it was written. */
interface State {
  readonly table: Table;
  readonly row: Row;
}

/** A row before and after a transaction. */
interface History {
  readonly first: State | undefined;
  last: State | undefined;
  isTold: boolean;
}

/** What one transaction came to. No query could see the states in between, so rules judge none of those. */
export class Commit {
  private static readonly byKey = new WeakMap<object, Commit>();
  private readonly id = randomUUID();
  private readonly histories = new Map<string, History>();
  private readonly altered = new Map<string, Alteration>();

  static of(key: object): Commit {
    const commit = Commit.byKey.get(key) ?? new Commit();
    Commit.byKey.set(key, commit);
    return commit;
  }

  /** Notes a statement on any table, watched or not. */
  noteAltered(table: Table, { columns = [], ...rows }: Alteration): void {
    const known = this.altered.get(storedNameOf(table));
    const all = [...new Set([...(known?.columns ?? []), ...columns])];
    this.altered.set(storedNameOf(table), { ...known, ...rows, ...(all.length > 0 && { columns: all }) });
  }

  /** Notes a change to a watched row. All are noted, in their order, before the first is told. */
  noteRow(table: Table, kind: WriteOperation, row: Row, previous: Row | undefined): void {
    const name = nameOf(table, row);
    const first = kind === 'create' ? undefined : { table, row: kind === 'update' ? (previous ?? row) : row };
    const history = this.histories.get(name) ?? { first, last: undefined, isTold: false };
    history.last = kind === 'delete' ? undefined : { table, row };
    this.histories.set(name, history);
  }

  /** Undefined if the change has left no trace: its row has gone since, or is deleted and was never there. */
  messageOf(table: Table, kind: WriteOperation, row: Row): ChangeMessage | undefined {
    const history = this.histories.get(nameOf(table, row));
    const state = kind === 'delete' ? history?.first : history?.last;
    if (!history || !state) return undefined;
    const former = kind === 'update' && !history.isTold ? history.first : undefined;
    history.isTold = true;
    const changed =
      former?.table === state.table ? differences(state.table, former.row, state.row) : former?.table.columns;
    const passing =
      kind !== 'delete' && table === state.table && row !== state.row ? differences(table, row, state.row) : [];
    return {
      kind,
      ...messageOf(state.table.columns, state.row),
      commit: this.id,
      ...(passing.length > 0 && { step: messageOf(passing, row) }),
      ...(former && changed && { before: messageOf(changed, former.row) }),
      ...((former || kind === 'delete') && { altered: Object.fromEntries(this.altered) }),
    };
  }
}

function nameOf(table: Table, row: Row): string {
  return `${table.quoted} ${identityOf(cellsOf(table.key, row))}`;
}
