import { map, type Observable } from 'rxjs';
import type { WriteOperation } from '../../core/values/where.js';
import { parseCondition } from '../../restrict/conditions.js';
import type { Access } from '../database/access.js';
import { sightOf } from '../database/access.js';
import type { Bound } from '../database/conditions/bind.js';
import { bind, tablesIn } from '../database/conditions/bind.js';
import { decideInDatabase, decideInMemory } from '../database/conditions/decide.js';
import type { DatabaseState } from '../database/database.js';
import type { Row } from '../database/rows.js';
import { refIn } from '../database/rows.js';
import type { Table } from '../database/table.js';
import { requireVerified } from '../database/verify.js';
import { Topic } from '../pubsub/topic.js';

/** What travels between processes: the row's columns by their SQL names, so that renaming a member loses no event. */
interface Published {
  readonly kind: WriteOperation;
  readonly row: Readonly<Record<string, unknown>>;
}

/** One subscriber's copy of a change. */
class Watched {
  constructor(
    readonly kind: WriteOperation,
    readonly node: Row,
    readonly table: Table,
    readonly where: Bound,
  ) {}
}

/** The builds of one database share a table's topic, as processes do through an engine. */
function topicOf({ model }: Table, { topics, session }: DatabaseState): Topic<Published> {
  const name = `changes:${[model.schema ?? [], model.name].flat().join('.')}`;
  // Only this function fills the map.
  const known = topics.get(name) as Topic<Published> | undefined;
  const topic = known ?? new Topic<Published>(name, { engine: session.link.settings.engine });
  topics.set(name, topic);
  return topic;
}

/** Has every build of the database publish the changes of each class that any of them watches. */
export function publishChanges(database: DatabaseState): void {
  const { engine } = database.session.link.settings;
  const tables = [...database.hooks.keys()];
  const watched = new Set(tables.filter(({ model }) => model.watched).map(({ type }) => type));
  for (const table of tables.filter(({ type }) => watched.has(type))) {
    const topic = topicOf(table, database);
    table.publish = (kind, row) => {
      const values = Object.fromEntries(table.columns.map(({ name, member }) => [name, row[member]]));
      // An engine makes a copy too. The writer's code still holds the row's lists and JSON.
      return topic.publish({ kind, row: engine ? values : structuredClone(values) });
    };
  }
}

/** Gives the stream of one subscription to a table's changes. */
export function watch(table: Table, database: DatabaseState): (filter: unknown) => Observable<unknown> {
  const topic = topicOf(table, database);
  const rowOf = ({ row: values }: Published): Row => {
    const row: Row = Object.create(table.type?.prototype ?? null);
    // A column that an older process did not send stays missing, so that a rule which needs it fails.
    for (const { name, member } of table.columns) if (Object.hasOwn(values, name)) row[member] = values[name];
    for (const relation of table.relations.values()) if (!relation.many) row[relation.member] = refIn(row, relation);
    return row;
  };
  return (filter) => {
    const where = bind(table, parseCondition(filter ?? true));
    return topic.events.pipe(map((event) => new Watched(event.kind, rowOf(event), table, where)));
  };
}

/** Whether the subscriber's rules allow the row as it became, or as it last was, and their filter holds for it. */
export async function isSeen(event: unknown, access: Access): Promise<boolean> {
  if (!(event instanceof Watched)) return false;
  const { table, node, where } = event;
  if (!(await access.allows(table, node, 'read'))) return false;
  access.vouch(table, node);
  if (where === true) return true;
  await requireVerified(access.session, [table]);
  const truth = decideInMemory(table, where, node);
  if (truth !== undefined) return truth === true;
  const sight = await sightOf(access, tablesIn(where), 'a filter');
  return (await decideInDatabase(access.session, table, where, [node], sight))[0] === true;
}
