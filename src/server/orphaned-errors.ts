import { GraphQLError } from 'graphql';

const OURS = Symbol.for('graphql-model-builder.absorbs-orphans');

/**
 * graphql 16 can leave a field's error unhandled, once another error has already nulled the list that it is in. The model's
 * resolvers avoid that, but a value that does not fit its type can still cause it, and no request may end the process.
 * Any other unhandled rejection does what it would have done.
 *
 * @returns A function that stops listening.
 */
export function absorbOrphanedErrors(): () => void {
  const listener = Object.assign(
    (reason: unknown): void => {
      const isOrphan = reason instanceof GraphQLError && reason.path !== undefined;
      const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
      const isFatal =
        !/--unhandled-rejections=(?:warn|none)/.test(flags) &&
        process.listeners('unhandledRejection').every((each) => OURS in each);
      if (!isOrphan && isFatal) throw reason;
    },
    { [OURS]: true },
  );
  process.on('unhandledRejection', listener);
  return () => void process.off('unhandledRejection', listener);
}
