import type { Class } from '../../core/classes.js';
import { isObject, lineageOf } from '../../core/classes.js';
import type { FieldModel, RelationSource, RootSource } from '../../core/model.js';
import type { Scope, ScopedEnvironment } from '../../core/scope.js';
import type { GeneratedModel } from '../../core/table-model.js';
import type { Judging, Rule } from '../../restrict/rule.js';
import type { Moment } from '../../restrict/rule-book.js';
import { insideOf } from '../database/database.js';
import { TableRepository } from '../database/repository.js';
import type { Table } from '../database/table.js';
import { tablesOf } from '../database/table.js';
import { verifyAll } from '../database/verify.js';
import type { Call } from '../resolve/calls/invoke.js';
import type { OpenStorage, Storage, StorageHost } from '../resolve/calls/storage.js';
import { Accesses } from './accesses.js';
import { forgetLoaded, loadRow } from './loader.js';
import { ownArguments, relationReader, rootReader } from './read-fields.js';
import { Reading } from './reading.js';
import { TableRule } from './table-rule.js';

export const openStorage: OpenStorage = (host, database) => new TableStorage(host, database);

/** The tables of one build. */
class TableStorage implements Storage {
  private readonly tables: readonly Table[];
  private readonly byClass = new Map<unknown, Table>();
  private readonly judges = new Map<Table, Map<Rule, Partial<Record<'read' | 'write', TableRule>>>>();
  private readonly inside: ReturnType<typeof insideOf> | undefined;
  private readonly accesses: Accesses;
  private readonly reading: Reading;

  constructor(
    private readonly host: StorageHost,
    private readonly given: unknown,
  ) {
    this.tables = tablesOf(host.linked);
    this.inside = given === undefined ? undefined : insideOf(given);
    for (const table of this.tables) if (table.type) this.byClass.set(table.type, table);
    this.accesses = new Accesses(host, () => this.opened.session);
    this.reading = new Reading(host, (scope) => this.accesses.of(scope));
  }

  async start(): Promise<void> {
    if (!this.inside) return;
    for (const table of this.tables) this.inside.tables.set(table.type ?? table, table);
    // What is missing now may be there by the first request, which looks again, and says what is wrong.
    await verifyAll(this.inside.session, this.tables).catch(() => {});
  }

  root(field: FieldModel, source: RootSource, generated: GeneratedModel): Call {
    return rootReader(
      this.reading,
      this.table(generated.table),
      field,
      generated,
      ownArguments(source.parameters, this.host),
    );
  }

  relation(field: FieldModel, { table, member, parameters = [] }: RelationSource): Call {
    const relation = this.table(table).relations.get(member);
    if (!relation) throw new Error(`The model lacks the relation ${member}.`);
    return relationReader(
      this.reading,
      relation,
      field,
      ownArguments(parameters, this.host),
      (scope) => this.accesses.of(scope).budget,
    );
  }

  repository(type: Class, { scope }: ScopedEnvironment): unknown {
    const table = this.byClass.get(type);
    return table && new TableRepository(table, this.accesses.of(scope));
  }

  database(scope: Scope): object {
    const session = this.accesses.sessionOf(scope);
    return session === this.opened.session && isObject(this.given) ? this.given : this.opened.within(session);
  }

  load(type: Class<unknown>, key: unknown, scope: Scope): Promise<unknown> | undefined {
    const table = this.byClass.get(type);
    return table && loadRow(table, key, scope, this.accesses.of(scope));
  }

  forget(scope: Scope): void {
    forgetLoaded(scope);
  }

  judging(rule: Rule, type: Class, moment: Moment): Judging {
    const table = lineageOf(type)
      .reverse()
      .map((each) => this.byClass.get(each))
      .find((each) => each !== undefined);
    if (!table) return rule;
    const byRule = this.judges.get(table) ?? new Map();
    const known = byRule.get(rule) ?? {};
    this.judges.set(table, byRule.set(rule, known));
    const kind = moment === 'read' ? 'read' : 'write';
    // A subclass without a table of its own may have rules that no statement of its parent's holds.
    const isInStatements =
      kind === 'read' && table.type !== undefined && this.host.book.rulesOf(table.type).includes(rule);
    known[kind] ??= new TableRule(rule, table, isInStatements, (scope) => this.accesses.sessionOf(scope));
    return known[kind];
  }

  private get opened(): ReturnType<typeof insideOf> {
    if (!this.inside) throw new Error('This schema was built without a database.');
    return this.inside;
  }

  private table(id: number): Table {
    const table = this.tables[id];
    if (!table) throw new Error('The model refers to a table that it lacks.');
    return table;
  }
}
