import type { Class } from '../../core/language/classes.js';
import { classesBehind, isObject, lineageOf } from '../../core/language/classes.js';
import type { FieldModel, RelationSource, RootSource } from '../../core/model/field-model.js';
import type { GeneratedModel } from '../../core/model/table-model.js';
import type { Scope, ScopedEnvironment } from '../../core/request/scope.js';
import type { Judging, Rule } from '../../restrict/rule.js';
import type { Moment } from '../../restrict/rule-book.js';
import type { Session } from '../database/connection/session.js';
import type { DatabaseState } from '../database/database.js';
import { asDatabase, insideOf } from '../database/database.js';
import type { Caller } from '../database/policy/caller.js';
import { TableRepository } from '../database/repository.js';
import type { Table } from '../database/schema/table.js';
import { tablesOf } from '../database/schema/table.js';
import { verifyAll } from '../database/schema/verify.js';
import type { Call } from '../resolve/calls/invoke.js';
import type { OpenStorage, Storage, StorageHost } from '../resolve/calls/storage.js';
import type { Values } from '../resolve/inputs/values.js';
import { Callers, forgetRules, isOfRules } from './callers.js';
import { callAlone } from './hooks.js';
import { forgetLoaded, loadRow } from './loader.js';
import { ownArguments, relationReader, rootReader } from './read-fields.js';
import { Reading } from './reading.js';
import { TableRule } from './table-rule.js';
import { markSifted, sift, watch } from './watching.js';
import { rootWriter } from './write-fields.js';

type RuleUse = 'read' | 'member' | 'write';

export const openStorage: OpenStorage = (host, database) => new TableStorage(host, database);

/** The tables of one build. */
class TableStorage implements Storage {
  private readonly tables: readonly Table[];
  private readonly byClass = new Map<unknown, Table>();
  private readonly judges = new Map<Table, Map<Rule, Partial<Record<RuleUse, TableRule>>>>();
  private readonly inside: DatabaseState | undefined;
  private readonly streams = new Map<Table, (args: Values) => unknown>();
  private readonly callers: Callers;
  private readonly reading: Reading;

  constructor(
    private readonly host: StorageHost,
    private readonly given: unknown,
  ) {
    this.tables = tablesOf(host.linked);
    this.inside = given === undefined ? undefined : insideOf(given);
    for (const table of this.tables) if (table.type) this.byClass.set(table.type, table);
    this.callers = new Callers(host);
    this.reading = new Reading(host, (scope) => this.callers.of(scope));
  }

  async start(): Promise<void> {
    const { inside } = this;
    if (!inside) return;
    const hooksIn = (session: Session, scope: Scope | undefined): Caller['runHook'] =>
      scope
        ? this.callers.of(scope).within(session).runHook
        : (hook, receiver, subject) =>
            callAlone(hook, receiver, subject, () => {
              session.lend();
              return asDatabase(this.given).within(session);
            });
    for (const table of this.tables) {
      inside.tables.set(table.type ?? table, table);
      inside.hooks.set(table, hooksIn);
      if (table.model.watched) this.streams.set(table, watch(table, inside));
    }
    inside.topics.connect([...inside.hooks.keys()]);
    // What is missing now may be there by the first request, which looks again, and says what is wrong.
    await verifyAll(inside.session, this.tables).catch(() => {});
  }

  root(field: FieldModel, source: RootSource, generated: GeneratedModel): Call {
    const { action } = generated;
    const [table, argumentsIn] = [this.table(generated.table), ownArguments(source.parameters, this.host)];
    if (action === 'watch') return (env) => this.streams.get(table)?.(argumentsIn(env));
    if (
      action === 'one' ||
      action === 'each' ||
      action === 'page' ||
      action === 'deleted' ||
      action === 'aggregate' ||
      action === 'groups'
    )
      return rootReader(this.reading, table, field, generated, argumentsIn, this.host.denials);
    return rootWriter(table, { ...generated, action }, argumentsIn, (scope) => this.callers.of(scope));
  }

  relation(field: FieldModel, { table, member, parameters = [] }: RelationSource): Call {
    const relation = this.table(table).relations.get(member);
    if (!relation) throw new Error(`The model lacks the relation ${member}.`);
    return relationReader(
      this.reading,
      relation,
      field,
      ownArguments(parameters, this.host),
      (scope) => this.callers.of(scope).budget,
      (row) => (isObject(row) ? this.nearestTable(classesBehind(Object.getPrototypeOf(row))) : undefined),
      this.host.denials,
    );
  }

  byKeys(field: FieldModel, id: number, by: readonly string[]): Call {
    const table = this.table(id);
    // The caller gives what the interface says.
    return ({ info, scope }, keys) =>
      this.reading.rows(table, table.all(by), keys as unknown[][], { field, nodes: info.fieldNodes, info, scope });
  }

  repository(type: Class, { scope }: ScopedEnvironment): unknown {
    const table = this.byClass.get(type);
    const caller = this.callers.of(scope);
    caller.session.lend();
    return table && new TableRepository(table, caller);
  }

  lend(database: unknown, scope: Scope): unknown {
    const inside = insideOf(database);
    inside.session.lend();
    return inside.scope === scope ? database : asDatabase(database).within(inside.session, scope);
  }

  sift(changes: readonly unknown[], scope: Scope): Promise<unknown[]> {
    return sift(changes, scope, this.callers.of(scope));
  }

  handOver(event: unknown, from: Scope, to: Scope): void {
    to.inherit(from, isOfRules);
    markSifted(event, this.callers.of(to));
  }

  load(type: Class<unknown>, key: unknown, scope: Scope): Promise<unknown> | undefined {
    const table = this.byClass.get(type);
    return table && loadRow(table, key, scope, this.callers.of(scope));
  }

  renew(scope: Scope): void {
    forgetLoaded(scope);
    forgetRules(scope);
  }

  judging(rule: Rule, type: Class, moment: Moment | 'member'): Judging {
    const table = this.nearestTable(lineageOf(type).reverse());
    if (!table) return rule;
    const byRule = this.judges.get(table) ?? new Map();
    const known = byRule.get(rule) ?? {};
    this.judges.set(table, byRule.set(rule, known));
    const kind: RuleUse = moment === 'read' || moment === 'member' ? moment : 'write';
    // A subclass without a table of its own may have rules that no statement of its parent's holds.
    const isInStatements =
      kind === 'read' && table.type !== undefined && this.host.book.rulesOf(table.type).includes(rule);
    known[kind] ??= new TableRule(
      rule,
      table,
      isInStatements ? 'statements' : kind === 'member' ? kind : undefined,
      (scope) => this.callers.of(scope).session,
    );
    return known[kind];
  }

  /** @param classes A class, and then its parents. */
  private nearestTable(classes: readonly unknown[]): Table | undefined {
    return this.byClass.get(classes.find((each) => this.byClass.has(each)));
  }

  private table(id: number): Table {
    const table = this.tables[id];
    if (!table) throw new Error('The model refers to a table that it lacks.');
    return table;
  }
}
