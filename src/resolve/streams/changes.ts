// A subscription to a table's changes. They are judged as they arrive, a commit at a time, and only what is left waits to be read.

import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Authorizer } from '../../../authorizer/authorizer.js';
import { authorize } from '../../../authorizer/enforce.js';
import { isObject } from '../../../core/language/classes.js';
import type { Environment } from '../../../core/request/environment.js';
import { ScopedEvent } from '../../../core/request/scope.js';
import type { Storage } from '../calls/storage.js';
import type { Present } from '../outputs/outputs.js';
import type { Subscribable } from './event-sources.js';
import { fellBehind, isSubscribable } from './event-sources.js';
import { EventStream, SKIP } from './event-stream.js';
import { judged, OF_CHANGES } from './subscription.js';

/** One leave of the authorizer and the wrappers, with the rules that have been made under it. */
interface Admission {
  env: Environment;
  readonly at: number;
  /** That of the last change which had arrived when it was asked for. */
  readonly commit: unknown;
}

class Sifted {
  constructor(
    readonly event: unknown,
    readonly admission: Admission,
  ) {}
}

/** An event that has waited longer than this for its subscriber is judged again. */
const FRESH_MS = 5000;

/** How many changes are judged before others get a turn, and how many may wait for an authorizer that is slow. */
const MOST = { together: 2000, waiting: 500_000 };

function isFresh(admission: Admission | undefined): admission is Admission {
  return admission !== undefined && performance.now() - admission.at < FRESH_MS;
}

function commitOf(change: unknown): unknown {
  return isObject(change) ? change.commit : undefined;
}

/** @param askWrappers Refuses by throwing, which ends the stream, as the authorizer's refusal does. */
export function changesOpener(
  storage: Storage,
  authorizer: Authorizer | undefined,
  present: Present | undefined,
  askWrappers: (stream: unknown, env: Environment) => unknown,
): (stream: unknown, opened: Environment) => EventStream {
  return (stream, opened) => {
    let latest: Admission | undefined;
    const admit = async (commit: unknown): Promise<Admission> => {
      // Nothing that was provided before is kept, since all who provided it are asked again.
      const [env, at] = [opened.forEvent(Number.POSITIVE_INFINITY), performance.now()];
      await authorize(authorizer, () => askWrappers(stream, env))(env);
      latest = { env, at, commit };
      return latest;
    };

    const show = ({ event, admission }: Sifted): unknown => {
      const env = admission.env.forEvent();
      if (event instanceof Error) return new ScopedEvent(env.scope, event);
      storage.handOver(event, admission.env.scope, env.scope);
      admission.env = env;
      return judged(event, env.scope, present);
    };
    const showLate = async (change: unknown, admission: Admission): Promise<unknown> => {
      const events = await storage.sift([change], admission.env.scope);
      return events.length > 0 ? show(new Sifted(events[0], admission)) : SKIP;
    };

    const siftAll = async (changes: readonly unknown[], pass: (sifted: Sifted) => boolean): Promise<void> => {
      const commit = commitOf(changes.at(-1));
      // The rest of a commit can arrive later than its start.
      const isAdmitted =
        commit !== undefined && commit === latest?.commit && changes.every((change) => commitOf(change) === commit);
      const admission = isAdmitted && isFresh(latest) ? latest : await admit(commit);
      for (let start = 0; start < changes.length; start += MOST.together) {
        if (start > 0) await yieldTurn();
        const events = await storage.sift(changes.slice(start, start + MOST.together), admission.env.scope);
        if (!events.every((event) => pass(new Sifted(event, admission)))) return;
      }
    };

    // A wrapper may have put an iterable in place of the Observable. That is read only as fast as the subscriber reads.
    return new EventStream(isSubscribable(stream) ? inBatches(stream, siftAll) : stream, OF_CHANGES, (arrival) => {
      if (!(arrival instanceof Sifted)) return admit(undefined).then((admission) => showLate(arrival, admission));
      if (arrival.event instanceof Error || isFresh(arrival.admission)) return show(arrival);
      return isFresh(latest)
        ? showLate(arrival.event, latest)
        : admit(undefined).then((admission) => showLate(arrival.event, admission));
    });
  };
}

/**
 * Hands `take` all that has arrived, and again when it is done, if more has.
 *
 * @param take Passes its results on, until it is told that nobody listens.
 */
function inBatches<T>(
  source: Subscribable,
  take: (values: readonly unknown[], pass: (result: T) => boolean) => Promise<void>,
): Subscribable {
  return {
    subscribe(observer) {
      let waiting: unknown[] = [];
      let draining: Promise<void> | undefined;
      let isClosed = false;
      const pass = (result: T): boolean => {
        if (!isClosed) observer.next(result);
        return !isClosed;
      };
      const drain = async (): Promise<void> => {
        // The changes of a commit in this process are all published in one turn.
        await undefined;
        while (waiting.length > 0 && !isClosed) {
          const values = waiting;
          waiting = [];
          await take(values, pass).catch((error) => observer.error(error));
        }
        draining = undefined;
      };
      const subscription = source.subscribe({
        next(value) {
          if (waiting.push(value) > MOST.waiting) observer.error(fellBehind(MOST.waiting));
          draining ??= drain();
        },
        error: (error) => void Promise.resolve(draining).then(() => observer.error(error)),
        complete: () => void Promise.resolve(draining).then(() => observer.complete()),
      });
      return {
        unsubscribe() {
          isClosed = true;
          waiting = [];
          subscription.unsubscribe();
        },
      };
    },
  };
}
