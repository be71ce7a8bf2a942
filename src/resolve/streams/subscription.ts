import type { GraphQLFieldResolver } from 'graphql';
import type { Authorizer } from '../../../authorizer/authorizer.js';
import { authorize } from '../../../authorizer/enforce.js';
import { isPromise } from '../../../core/language/maybe-async.js';
import type { StreamOptions } from '../../../core/marks/marks.js';
import type { RootSource } from '../../../core/model/field-model.js';
import type { LinkedModel } from '../../../core/model/linked-model.js';
import type { Environment } from '../../../core/request/environment.js';
import { asError } from '../../../core/request/request-errors.js';
import { type Scope, ScopedEvent } from '../../../core/request/scope.js';
import type { Present } from '../outputs/outputs.js';
import { EventStream, SKIP } from './event-stream.js';

/** Opens what a subscription's method returned. Each event is judged in a scope of its own. */
export function streamOpener(
  options: StreamOptions,
  authorizer: Authorizer | undefined,
  present: Present | undefined,
): (stream: unknown, opened: Environment) => EventStream {
  return (stream, opened) =>
    new EventStream(stream, options, (event) => {
      const judge = (env: Environment): unknown => judged(event, env.scope, present);
      // What the authorizer provided before may no longer hold. What wrappers provided stays, since they are not asked again.
      return options.reauthorize
        ? authorize(authorizer, judge)(opened.forEvent(opened.scope.providedByAuthorizer))
        : judge(opened.forEvent());
    });
}

/** A rule that throws fails that one event, as it would fail a field. */
export function judged(event: unknown, scope: Scope, present: Present | undefined): unknown {
  const shown = (value: unknown): unknown => (value === SKIP ? SKIP : new ScopedEvent(scope, value));
  const failed = (error: unknown): ScopedEvent => new ScopedEvent(scope, asError(error));
  try {
    const value = present ? present(event, scope) : event;
    return isPromise(value) ? Promise.resolve(value).then(shown, failed) : shown(value);
  } catch (error) {
    return failed(error);
  }
}

/** `execute` can be handed a subscription too. It then passes a root value that nobody has authorized or judged. */
export const resolveEvent: GraphQLFieldResolver<unknown, unknown> = (event) => {
  if (event instanceof ScopedEvent) return event.value;
  throw new Error('A subscription must be run with subscribe, not with execute.');
};

export const OF_CHANGES: StreamOptions = { reauthorize: true, bufferSize: 10_000, overflow: 'error' };

/** Undefined for a root field that is no subscription. */
export function streamOptionsOf(linked: LinkedModel, source: RootSource): StreamOptions | undefined {
  if (source.generated?.action === 'watch') return OF_CHANGES;
  const mark = linked.mark(source.mark);
  return mark.kind === 'root' ? mark.stream : undefined;
}
