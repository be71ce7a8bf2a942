type Task = () => unknown;

interface Effect {
  readonly run: Task;
  /** Names the row, if the task tells of an update. */
  readonly updated?: string;
}

/** What one write has left to do once the outermost transaction has committed. */
export interface CommitEffects {
  events: Effect[];
  hooks: Effect[];
  /** What it does instead if it is rolled back. */
  readonly undo?: Task;
  /** Puts a deferred constraint's refusal of the commit in our words, if that concerns its rows. */
  readonly explain?: (error: unknown) => unknown;
}

/** Events go first, since a hook may write. They go together, or an engine that is down would keep the answer waiting for each. */
export async function runCommitEffects(effects: readonly CommitEffects[]): Promise<void> {
  await Promise.all(effects.flatMap(({ events }) => events.map(({ run }) => logging(run))));
  for (const { run } of effects.flatMap(({ hooks }) => hooks)) await logging(run);
}

/** Runs what has nobody left to fail. */
export async function logging(task: Task): Promise<void> {
  try {
    await task();
  } catch (error) {
    console.error(error);
  }
}
