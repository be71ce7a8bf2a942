import { present, zip } from '../../../core/language/invariants.js';
import { isPromise } from '../../../core/language/maybe-async.js';
import type { HookTime } from '../../../core/marks/table-options.js';
import type { ParameterModel } from '../../../core/model/field-model.js';
import type { HookModel } from '../../../core/model/model.js';
import { atIndex } from '../../../core/request/blame.js';
import type { Change, Links } from '../../../core/values/change.js';
import type { WriteOperation } from '../../../core/values/where.js';
import type { Caller } from '../policy/caller.js';
import { encodeWhole, parserOf } from '../schema/codecs.js';
import { keyValuesOf } from '../schema/keys.js';
import type { Row } from '../schema/rows.js';
import type { Table } from '../schema/table.js';
import type { Draft } from './drafts.js';
import { rowsOf, takeRefs } from './drafts.js';

export function hooksOn({ model }: Table, when: HookTime, operation: WriteOperation): HookModel[] {
  return (model.hooks ?? []).filter((hook) => hook.when === when && hook.on.includes(operation));
}

const WAYS_IN: readonly ParameterModel['kind'][] = ['repository', 'database', 'environment'];

/** Whether a `@Before` hook is given a way into the write's transaction. */
export function looksAround(table: Table, operation: WriteOperation): boolean {
  return hooksOn(table, 'before', operation).some(
    ({ parameters, static: isStatic }) => !isStatic && parameters.some(({ kind }) => WAYS_IN.includes(kind)),
  );
}

/** What an instance's hook is told. */
export function changeOf(operation: WriteOperation, { previous, given }: Draft): Change<Row> {
  const links: Record<string, Links> = {};
  for (const [{ member, target }, { connect = [], disconnect = [] }] of given.nested) {
    const [connected, disconnected] = [connect, disconnect].map((keys) =>
      [keys].flat().map((key) => keyAsTyped(target, key)),
    );
    if (connected?.length || disconnected?.length)
      links[member] = { connected: present(connected), disconnected: present(disconnected) };
  }
  return { operation, previous, links };
}

/** A key arrives as an ID's text, and a hook must see it as its members' types. */
function keyAsTyped(table: Table, key: unknown): unknown {
  const entries = zip(table.key, keyValuesOf(table, key)).map(([column, value]) => [
    column.member,
    parserOf(column)(present(encodeWhole(column, value))),
  ]);
  return entries.length === 1 ? entries[0]?.[1] : Object.fromEntries(entries);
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
    const refs = [...table.relations.keys()];
    const held = drafts.map(({ row }) => Object.fromEntries(refs.map((member) => [member, row[member]])));
    const own = hooks.filter((hook) => !hook.static);
    for (const draft of own.length > 0 ? drafts : []) {
      try {
        for (const hook of own) {
          const running = caller.runHook(hook, draft.row, changeOf(operation, draft));
          if (isPromise(running)) await running;
        }
      } catch (error) {
        throw atIndex(instead(draft) ?? error, draft.item.index);
      }
    }
    for (const hook of hooks.filter((each) => each.static)) {
      try {
        await caller.runHook(hook, present(table.type), rowsOf(drafts));
      } catch (error) {
        throw (
          drafts.reduce<unknown>((found, draft) => found ?? atIndex(instead(draft), draft.item.index), undefined) ??
          error
        );
      }
    }
    for (const [{ row }, before] of zip(drafts, held)) takeRefs(table, row, before);
  }

  async after(table: Table, operation: WriteOperation, drafts: readonly Draft[]): Promise<void> {
    for (const hook of hooksOn(table, 'after', operation)) {
      const caller = this.renewed();
      if (hook.static) await caller.runHook(hook, present(table.type), rowsOf(drafts));
      for (const draft of hook.static ? [] : drafts) {
        try {
          await caller.runHook(hook, draft.row, changeOf(operation, draft));
        } catch (error) {
          throw atIndex(error, draft.item.index);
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
