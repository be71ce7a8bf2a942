import { isPromise } from '../../../core/language/maybe-async.js';
import type { HookTime } from '../../../core/marks/table-options.js';
import type { HookModel, ParameterModel } from '../../../core/model/model.js';
import { atIndex } from '../../../core/request/blame.js';
import type { WriteOperation } from '../../../core/values/where.js';
import type { Caller } from '../policy/caller.js';
import type { Table } from '../schema/table.js';
import type { Draft } from './drafts.js';
import { takeRefs } from './drafts.js';

export function hooksOn({ model }: Table, when: HookTime, operation: WriteOperation): HookModel[] {
  return (model.hooks ?? []).filter((hook) => hook.when === when && hook.on.includes(operation));
}

const WAYS_IN: readonly ParameterModel['kind'][] = ['repository', 'database', 'environment'];

/** Whether a `@Before` hook is given a way into the write's transaction. */
export function looksAround(table: Table, operation: WriteOperation): boolean {
  return hooksOn(table, 'before', operation).some(({ parameters }) =>
    parameters.some(({ kind }) => WAYS_IN.includes(kind)),
  );
}

/** Runs the `@Before` and `@After` hooks of one write. They have their own caller, whose rules follow each statement. */
export class Hooks {
  private caller: Caller | undefined;

  constructor(private readonly open: () => Caller) {}

  /** @param instead Gives the error that takes the place of a hook's, if one does. */
  async before(
    table: Table,
    operation: WriteOperation,
    drafts: readonly Draft[],
    instead: (draft: Draft) => Error | undefined,
  ): Promise<void> {
    const hooks = hooksOn(table, 'before', operation);
    const caller = this.renewed();
    for (const draft of drafts) {
      const { row, previous, item } = draft;
      const held = Object.fromEntries([...table.relations.keys()].map((member) => [member, row[member]]));
      try {
        for (const hook of hooks) {
          const running = caller.runHook(hook, row, { operation, previous });
          if (isPromise(running)) await running;
        }
        takeRefs(table, row, held);
      } catch (error) {
        throw atIndex(instead(draft) ?? error, item.index);
      }
    }
  }

  async after(table: Table, operation: WriteOperation, drafts: readonly Draft[]): Promise<void> {
    for (const hook of hooksOn(table, 'after', operation)) {
      const caller = this.renewed();
      for (const { row, previous, item } of drafts) {
        try {
          await caller.runHook(hook, row, { operation, previous });
        } catch (error) {
          throw atIndex(error, item.index);
        }
      }
    }
  }

  private renewed(): Caller {
    this.caller?.renew();
    this.caller ??= this.open();
    return this.caller;
  }
}
