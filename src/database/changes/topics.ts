import type { Engine } from '../../pubsub/topic.js';
import { Topic } from '../../pubsub/topic.js';
import type { Table } from '../schema/table.js';
import { Commit } from './commits.js';
import type { ChangeMessage } from './messages.js';
import { storedNameOf } from './messages.js';

/** The changes of one database's tables. Its builds share a table's topic, as processes do through an engine. */
export class ChangeTopics {
  private readonly byName = new Map<string, Topic<ChangeMessage>>();

  constructor(private readonly engine: Engine | undefined) {}

  of(table: Table): Topic<ChangeMessage> {
    const name = `changes:${storedNameOf(table)}`;
    const topic = this.byName.get(name) ?? new Topic<ChangeMessage>(name, { engine: this.engine });
    this.byName.set(name, topic);
    return topic;
  }

  /** Has the tables of every build publish the changes of each class that any of them watches. */
  connect(tables: readonly Table[]): void {
    const watched = new Set(tables.filter(({ model }) => model.watched).map(({ type }) => type));
    for (const table of tables.filter(({ type }) => watched.has(type))) {
      const topic = this.of(table);
      table.publish = async (kind, row, commit) => {
        const message = Commit.of(commit).messageOf(table, kind, row);
        // An engine makes a copy too. The writer's code still holds the row's lists and JSON.
        if (message) await topic.publish(this.engine ? message : structuredClone(message));
      };
    }
  }
}
