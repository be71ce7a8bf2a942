import { randomUUID } from 'node:crypto';
import type { Engine } from '../../pubsub/topic.js';
import { Topic } from '../../pubsub/topic.js';
import { identityOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import { cellsOf, differences } from '../schema/rows.js';
import type { Table } from '../schema/table.js';
import type { ChangeMessage } from './messages.js';
import { messageOf } from './messages.js';

/** The changes of one database's tables. Its builds share a table's topic, as processes do through an engine. */
export class ChangeTopics {
  private readonly byName = new Map<string, Topic<ChangeMessage>>();

  private readonly commits = new WeakMap<object, { readonly id: string; readonly told: Map<string, Row> }>();

  constructor(private readonly engine: Engine | undefined) {}

  of({ model }: Table): Topic<ChangeMessage> {
    const name = `changes:${[model.schema ?? [], model.name].flat().join('.')}`;
    const topic = this.byName.get(name) ?? new Topic<ChangeMessage>(name, { engine: this.engine });
    this.byName.set(name, topic);
    return topic;
  }

  /** Has the tables of every build publish the changes of each class that any of them watches. */
  connect(tables: readonly Table[]): void {
    const watched = new Set(tables.filter(({ model }) => model.watched).map(({ type }) => type));
    for (const table of tables.filter(({ type }) => watched.has(type))) {
      const topic = this.of(table);
      table.publish = (kind, row, previous, key) => {
        const commit = this.commits.get(key) ?? { id: randomUUID(), told: new Map() };
        this.commits.set(key, commit);
        // Subscribers know a row as it was last told, and nothing of what lay between the steps of one write.
        const name = `${table.quoted} ${identityOf(cellsOf(table.key, row))}`;
        const former = kind === 'update' ? (commit.told.get(name) ?? previous) : undefined;
        commit.told.set(name, row);
        const before = former && messageOf(differences(table, former, row), former);
        const message: ChangeMessage = {
          kind,
          ...messageOf(table.columns, row),
          commit: commit.id,
          ...(before && { before }),
        };
        // An engine makes a copy too. The writer's code still holds the row's lists and JSON.
        return topic.publish(this.engine ? message : structuredClone(message));
      };
    }
  }
}
