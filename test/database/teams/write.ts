// One write in memory, in the order that decides which error it answers. It imports nothing of the product.

import { cascade, DELETED, Failure, rowOf, TABLES, visibleRow } from './tables.js';

const KINDS = ['delete', 'disconnect', 'update', 'connect', 'create'];

/** An item is `{ id, input, index }`. A nested one has `parent`, the id of its team, and `kind`. */
export class Write {
  /** The first row that the read rules would refuse. Any failure is then answered as that refusal. */
  doubt;
  private readonly written = [];
  private readonly founded = new Set();

  constructor(
    readonly state,
    readonly user,
  ) {}

  /** Runs `work`, and then judges what it has stored. */
  complete(work) {
    try {
      work(this);
    } catch (error) {
      throw error instanceof Failure ? (this.doubt ?? error) : error;
    }
    for (const { table, row, index, waits } of this.written) {
      const stored = rowOf(this.state, table, row.id);
      if (!this.ask(table, 'mayRead', stored) || (waits && !this.ask(table, 'mayWrite', stored)))
        throw new Failure('FORBIDDEN', index);
    }
  }

  /** @param meanwhile Runs once the rows have been judged. */
  create(table, items, meanwhile?) {
    const rows = items.map(() => ({ ...TABLES[table].defaults }));
    this.change(table, 'create', items, rows, meanwhile);
  }

  update(table, items) {
    this.change(table, 'update', items, this.lock(table, items));
  }

  delete(table, items) {
    const rows = this.lock(table, items);
    if (TABLES[table].isSoft) for (const row of rows) row.deletedAt = DELETED;
    else this.state[table] = this.state[table].filter((row) => !rows.includes(row));
    cascade(this.state);
  }

  restore(table, items) {
    const rows = this.lock(table, items, true).map((row) => ({ ...row, deletedAt: null }));
    this.change(table, 'update', items, rows);
  }

  private ask(table, question, row, operation?) {
    return TABLES[table][question]?.(this.state, row, this.user, operation);
  }

  private lock(table, items, isDeleted = false) {
    const rows = items.map(({ id }) => visibleRow(this.state, table, id, this.user, isDeleted));
    const isTied = ({ parent, kind }, row) => !parent || kind === 'connect' || row.teamId === parent;
    fail('NOT_FOUND', items, (item, place) => !rows[place] || !isTied(item, rows[place]));
    fail('FORBIDDEN', items, (_, place) => !this.ask(table, 'mayWrite', rows[place]));
    fail('BAD_USER_INPUT', items, (_, place) => rows.indexOf(rows[place]) < place);
    return rows;
  }

  private change(table, operation, items, rows, meanwhile?) {
    const { relations = {}, before } = TABLES[table];
    const drafts = items.map((item, place) => {
      const columns = Object.entries(item.input ?? {}).filter(([member]) => !(member in relations));
      const row = { ...rows[place], ...Object.fromEntries(columns), ...(item.parent && { teamId: item.parent }) };
      // The rule reads seats that this write is still to make or to change.
      const waits = this.founded.has(item.parent) || (operation === 'update' && item.input?.seats !== undefined);
      return { ...item, table, operation, row, waits };
    });
    fail('BAD_USER_INPUT', drafts, ({ parent, input }) => parent && input?.teamId && input.teamId !== parent);
    if (operation === 'update') fail('FORBIDDEN', drafts, (draft, place) => this.misnames(draft, rows[place]));
    // Both are settled before any hook has run, which is what keeps a write from earning its own permission.
    for (const draft of drafts) {
      draft.isBroken = draft.input?.teamId && !visibleRow(this.state, 'Team', draft.input.teamId, this.user);
      draft.isRefused = this.refuses(draft);
    }
    if (!before) this.judge(drafts);
    if (!items[0].kind) this.lockNested(drafts);
    meanwhile?.();
    for (const turn of before ? drafts.map((draft) => [draft]) : [drafts]) {
      if (before) {
        fail('NOT_FOUND', turn, ({ isBroken }) => isBroken);
        fail('FORBIDDEN', turn, ({ isRefused }) => isRefused);
        this.each(turn, 'before');
        this.judge(turn);
      }
      for (const draft of turn) this.store(draft);
      if (table === 'Label') fail('FORBIDDEN', turn, (draft) => this.refuses(draft));
      for (const form of formsOf(turn)) this.writeNested(form);
      this.each(turn, 'after');
    }
  }

  private misnames({ table, input }, row) {
    return input?.note !== undefined && !this.ask(table, 'mayName', row);
  }

  private refuses(draft) {
    const { table, row, operation, waits } = draft;
    return (!waits && !this.ask(table, 'mayWrite', row, operation)) || this.misnames(draft, row);
  }

  private judge(drafts) {
    fail('NOT_FOUND', drafts, ({ isBroken }) => isBroken);
    fail('FORBIDDEN', drafts, (draft) => this.refuses(draft));
    for (const { row, index } of drafts)
      if (row.reader && !['all', this.user].includes(row.reader)) this.doubt ??= new Failure('FORBIDDEN', index);
  }

  private each(drafts, step) {
    for (const { table, row, operation, index } of drafts) {
      try {
        this.ask(table, step, row, operation);
      } catch (error) {
        throw error instanceof Failure ? new Failure(error.code, index) : error;
      }
    }
  }

  private store(draft) {
    const { table, operation, row, index } = draft;
    const previous = operation === 'update' && rowOf(this.state, table, row.id);
    // An update that changes no column has no statement, and so fires no trigger.
    if (!previous || Object.keys(row).some((member) => row[member] !== previous[member])) this.each([draft], 'trigger');
    const others = this.state[table].filter((other) => other !== previous);
    const value = this.ask(table, 'unique', row);
    if (others.some((other) => other.id === row.id || (value && this.ask(table, 'unique', other) === value)))
      throw new Failure('CONFLICT', index);
    this.state[table] = [...others, row];
    if (table === 'Team' && !previous) this.founded.add(row.id);
    this.written.push(draft);
  }

  private lockNested(drafts) {
    for (const { table, kind, items } of formsOf(drafts)) {
      if (kind !== 'create' && table === 'Label') this.requireLinks(kind, items);
      else if (kind !== 'create') this.lock(table, items);
      const operation = kind === 'create' ? kind : 'update';
      this.lockNested(items.map((item) => ({ ...item, table, operation, row: { id: item.id } })));
    }
  }

  private linkOf({ doc, id }) {
    return this.state.Link.find(({ docId, labelId }) => docId === doc && labelId === id);
  }

  private requireLinks(kind, items) {
    fail('NOT_FOUND', items, ({ id }) => !visibleRow(this.state, 'Label', id, this.user));
    if (kind !== 'connect') fail('NOT_FOUND', items, (item) => !this.linkOf(item));
  }

  private writeNested({ table, kind, items }) {
    if (table !== 'Label') return this[kind === 'connect' ? 'update' : kind](table, items);
    if (kind !== 'create') this.requireLinks(kind, items);
    if (kind === 'create' || kind === 'delete') this[kind](table, items);
    for (const item of items) {
      const link = this.linkOf(item);
      if (kind === 'disconnect') this.state.Link = this.state.Link.filter((each) => each !== link);
      else if (kind !== 'delete' && !link) this.state.Link.push({ docId: item.doc, labelId: item.id });
    }
  }
}

function fail(code, items, isAtFault) {
  const item = items.find(isAtFault);
  if (item) throw new Failure(code, item.index);
}

/** The nested entries of one kind in one relation, of all these rows together. */
function* formsOf(drafts) {
  const { relations = {} } = TABLES[drafts[0].table];
  const named = drafts.flatMap(({ input = {} }) => Object.keys(relations).filter((member) => member in input));
  for (const member of new Set(named)) {
    for (const kind of KINDS) {
      const items = drafts.flatMap(({ input, row, index }) =>
        (input?.[member]?.[kind] ?? []).map((entry) => ({
          ...(kind === 'create' ? { id: entry.id, input: entry } : kind === 'update' ? entry : { id: entry }),
          [member === 'labels' ? 'doc' : 'parent']: row.id,
          kind,
          index,
        })),
      );
      if (items.length > 0) yield { table: relations[member], kind, items };
    }
  }
}
