import type { GraphQLSchema } from 'graphql';
import type { ClassLike } from '../../core/language/classes.js';
import { isClass, isObject } from '../../core/language/classes.js';
import type { DataFetchingEnvironment } from '../../core/request/data-fetching-environment.js';
import type { Actor, RunJob } from '../../core/request/jobs.js';
import { RUN_JOB } from '../../core/request/jobs.js';
import type { Repository } from '../database/repository-type.js';

/** What `actAs` gives its work. */
export interface Acting<C = unknown> {
  /** A table under the caller's rules. */
  repository<T>(type: ClassLike<T>): Repository<T>;
  readonly env: DataFetchingEnvironment<C>;
}

/**
 * Gives a job, a webhook or a test a caller's rules outside any request. It is one transaction and one scope, with hooks and events.
 *
 * @example
 * await actAs(schema, { context }, ({ repository }) => repository(Invoice).updateMany({ due: { lt: today } }, { isOverdue: true }));
 */
export async function actAs<T, C = unknown>(
  schema: GraphQLSchema,
  actor: Actor<C>,
  work: (acting: Acting<C>) => T | PromiseLike<T>,
): Promise<T> {
  const runJob: RunJob | undefined = Reflect.get(Object(schema), RUN_JOB);
  if (!runJob) throw new TypeError('actAs takes the very schema that SchemaBuilder.build(source, { database }) gave.');
  if (!isObject(actor) || !('context' in actor) || !Array.isArray(actor.provide ?? []) || typeof work !== 'function')
    throw new TypeError('actAs takes a schema, { context, provide?: [...], args? } and a function.');
  const done = runJob(actor, (env, repositoryOf) =>
    work({
      // The context is the actor's.
      env: env as DataFetchingEnvironment<C>,
      repository<Row>(type: ClassLike<Row>) {
        const found = isClass(type) && repositoryOf(type);
        if (!found) throw new TypeError(`${type?.name} is no table of this schema.`);
        // Its rows are instances of the class.
        return found as Repository<Row>;
      },
    }),
  );
  // It gives what `work` does.
  return done as Promise<T>;
}
