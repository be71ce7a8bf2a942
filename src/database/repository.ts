import { present } from '../../core/language/invariants.js';
import { canUpsertBy } from '../../core/model/table-model.js';
import { badUserInput } from '../../core/request/request-errors.js';
import { type Connection, connection } from '../../core/values/connections.js';
import type { Where } from '../../core/values/where.js';
import { parseCondition } from '../../restrict/conditions.js';
import { truthOf } from '../../restrict/truth.js';
import type { Aggregated, AggregateRequest, Group, GroupsRequest, NoMeasures } from './aggregate-types.js';
import { aggregates, groups } from './aggregates.js';
import type { PageRequest } from './listings.js';
import { listingOf, searchOf } from './listings.js';
import type { Caller } from './policy/caller.js';
import type { Predicate } from './policy/predicate.js';
import { bind } from './policy/predicate.js';
import type { Page } from './reads/pages.js';
import type { Listing, PagePlan } from './reads/plan.js';
import { findVisible, read } from './reads/read.js';
import type { Repository, Search, Upserting } from './repository-type.js';
import { keyValuesOf } from './schema/keys.js';
import type { Row } from './schema/rows.js';
import type { Column, Table } from './schema/table.js';
import type { Item } from './writes/drafts.js';
import { givenIn } from './writes/drafts.js';
import { upsert, writeWhere } from './writes/sets.js';
import type { Writer } from './writes/writer.js';
import { write } from './writes/writer.js';

/** A table under one caller. Generated fields read and write through the same functions as it does. */
export class TableRepository implements Repository<Row> {
  readonly #table: Table;
  readonly #caller: Caller;

  constructor(table: Table, caller: Caller) {
    this.#table = table;
    this.#caller = caller;
  }

  async get(key: unknown, { lock = false, ...unknown }: { readonly lock?: boolean } = {}): Promise<Row | undefined> {
    const [table, caller] = [this.#table, this.#caller];
    if (typeof lock !== 'boolean' || Object.keys(unknown).length > 0)
      throw new TypeError('get takes { lock: boolean }.');
    if (lock && !caller.session.holdsLocks)
      throw new TypeError(
        'A lock ends with its transaction, and there is none. Take it in a mutation, or in database.transaction.',
      );
    const keys = [keyValuesOf(table, key)];
    const [row] = await findVisible(caller, { table, by: table.key, keys, lock: lock ? 'no key update' : undefined });
    // Whoever held the lock before may have changed what was looked up meanwhile.
    if (lock) caller.renew();
    return row;
  }

  async find({
    limit = Number.POSITIVE_INFINITY,
    ...search
  }: Search<Row> & { readonly limit?: number } = {}): Promise<Row[]> {
    if (!(limit >= 0) || Math.floor(limit) !== limit) throw new TypeError('limit is a whole number, 0 or more.');
    const page = await this.#read({
      ...searchOf(this.#table, search),
      first: limit,
      needs: { rows: true, cursors: false, count: false },
    });
    return [...page.nodes];
  }

  async page({ first, after, last, before, offset }: PageRequest, search: Search<Row> = {}): Promise<Connection<Row>> {
    const listing = listingOf(this.#table, { ...search, first, after, last, before, offset });
    const secret = listing.order.find(({ column }) => !column.filter && !this.#table.key.includes(column));
    if (secret)
      throw new TypeError(
        `A page cannot be sorted by ${secret.column.label}, since cursors would show it. Use find, or allow it with @Column({ filter: true }). That does not open a column that is overridden.`,
      );
    const page = await this.#read({ ...listing, needs: { rows: true, cursors: true, count: false } });
    return connection({ edges: page.edges, pageInfo: page.pageInfo, totalCount: () => this.#count(listing) });
  }

  async count(where?: Where<Row>): Promise<number> {
    return this.#count(searchOf(this.#table, { where }));
  }

  async #count({ where, search }: Listing): Promise<number> {
    const table = this.#table;
    const page = await this.#read({
      where,
      search,
      order: [],
      columns: table.key,
      needs: { rows: false, cursors: false, count: true },
    });
    return page.totalCount ?? 0;
  }

  async aggregate<const Asked extends AggregateRequest<Row> = NoMeasures>(
    asked?: Asked,
  ): Promise<Aggregated<Row, Asked>> {
    const [only] = await aggregates(this.#caller, this.#table, asked ?? {});
    // It has what was asked for.
    return only as Aggregated<Row, Asked>;
  }

  async groups<const Asked extends GroupsRequest<Row>>(asked: Asked): Promise<Group<Row, Asked>[]> {
    // Each has what was asked for.
    return (await groups(this.#caller, this.#table, asked)) as Group<Row, Asked>[];
  }

  create(values: unknown): Promise<Row> {
    return this.#write((writer) => writer.run(this.#table, 'create', [{ values }]));
  }

  update(key: unknown, values: unknown): Promise<Row> {
    return this.#write((writer) => writer.run(this.#table, 'update', [{ key, values }]));
  }

  delete(key: unknown): Promise<Row> {
    return this.#write((writer) => writer.run(this.#table, 'delete', [{ key }]));
  }

  restore(key: unknown): Promise<Row> {
    if (!this.#table.softDelete)
      return Promise.reject(
        new TypeError(`${this.#table.label} is deleted for good. It needs @Table({ softDelete }).`),
      );
    return this.#write((writer) => writer.run(this.#table, 'restore', [{ key }]));
  }

  async createMany(list: readonly unknown[]): Promise<Row[]> {
    const items = itemsOf('createMany', list);
    return items.length === 0 ? [] : write(this.#caller, (writer) => writer.run(this.#table, 'create', items));
  }

  async updateMany(where: Where<Row>, values: unknown): Promise<Row[]> {
    if (typeof values !== 'function') givenIn(this.#table, values);
    return writeWhere(this.#caller, this.#table, 'update', this.#chosenBy(where), values);
  }

  async deleteMany(where: Where<Row>): Promise<Row[]> {
    return writeWhere(this.#caller, this.#table, 'delete', this.#chosenBy(where));
  }

  async upsert(values: unknown, options: Upserting<Row>): Promise<Row> {
    return present((await upsert(this.#caller, this.#table, this.#by(options), [{ values }]))[0]);
  }

  async upsertMany(list: readonly unknown[], options: Upserting<Row>): Promise<Row[]> {
    const [by, items] = [this.#by(options), itemsOf('upsertMany', list)];
    return items.length === 0 ? [] : upsert(this.#caller, this.#table, by, items);
  }

  /** A blank form gives a filter that holds for any row. Only `true` may mean that. */
  #chosenBy(where: Where<Row>): Predicate {
    const predicate = bind(this.#table, parseCondition(where));
    if (where !== true && truthOf(predicate, () => undefined) === true)
      throw badUserInput('This filter is empty, so it would change every row. Give it a test.');
    return predicate;
  }

  #by(options: Upserting<Row> | undefined): Column[] {
    const [table, by] = [this.#table, options?.by];
    if (Array.isArray(by) && canUpsertBy(table.model, by)) return table.all(by);
    throw new TypeError(
      `An upsert takes { by: [...] }: a unique list of members of ${table.label}, or what is left of one without the tenant.`,
    );
  }

  async #write(work: (writer: Writer) => Promise<Row[]>): Promise<Row> {
    return present((await write(this.#caller, work))[0]);
  }

  async #read(plan: Omit<PagePlan, 'kind' | 'table'>): Promise<Page> {
    return present((await read(this.#caller, { ...plan, kind: 'page', table: this.#table }))[0]);
  }
}

function itemsOf(method: string, list: readonly unknown[]): Item[] {
  if (!Array.isArray(list)) throw new TypeError(`${method} takes a list of values.`);
  return list.map((values, index) => ({ values, index }));
}
