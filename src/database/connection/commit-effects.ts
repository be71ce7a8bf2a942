import { isInTime } from '../../../core/language/maybe-async.js';

type Task = () => unknown;

interface Effect {
  /** @param commit The same object for all the effects of one commit. */
  run(commit: object): unknown;
  /** Names the row, if the task tells of an update. */
  readonly updated?: string;
}

/** What one write has left to do once the outermost transaction has committed. */
export interface CommitEffects {
  events: Effect[];
  hooks: Effect[];
  /** Says what it has written. All are asked before the first event goes, and none if there is no event. */
  note?: (commit: object) => void;
  /** What it does instead if it is rolled back. */
  readonly undo?: Task;
  /** Puts a deferred constraint's refusal of the commit in our words, if that concerns its rows. */
  readonly explain?: (error: unknown) => unknown;
}

/** Events go first, since a hook may write. They go together, or an engine that is down would keep the answer waiting for each. */
export async function runCommitEffects(effects: readonly CommitEffects[]): Promise<void> {
  if (effects.some(({ events }) => events.length > 0)) for (const { note } of effects) note?.(effects);
  const publishing = effects.flatMap(({ events }) => events.map(({ run }) => logging(() => run(effects))));
  if (publishing.length > 0 && !(await isInTime(Promise.all(publishing), ENGINE_PATIENCE_MS)))
    console.error(
      new Error("The engine did not take a write's events within 2 seconds. They may come late, or never."),
    );
  for (const { run } of effects.flatMap(({ hooks }) => hooks)) await logging(() => run(effects));
}

const ENGINE_PATIENCE_MS = 2000;

/** Runs what has nobody left to fail. */
export async function logging(task: Task): Promise<void> {
  try {
    await task();
  } catch (error) {
    console.error(error);
  }
}
