const OURS = Symbol.for('graphql-model-builder.closes-a-server');

/**
 * Closes a server on SIGTERM. Listening for a signal stops it from ending the process, so the last server to close
 * does that, unless the application listens too and has its own plans.
 *
 * @returns A function that stops listening.
 */
export function closeOnTermination(close: () => Promise<void>): () => void {
  const listener = Object.assign(
    async (): Promise<void> => {
      const isOursAlone = process.listeners('SIGTERM').every((each) => OURS in each);
      await close();
      if (isOursAlone && process.listenerCount('SIGTERM') === 0) process.exit(0);
    },
    { [OURS]: true },
  );
  // First, so that a listener from `once` is still there to be seen.
  process.prependListener('SIGTERM', listener);
  return () => void process.off('SIGTERM', listener);
}
