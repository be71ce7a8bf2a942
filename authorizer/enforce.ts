import { isPromise } from '../core/language/maybe-async.js';
import type { Environment, Fetch } from '../core/request/environment.js';
import { forbidden } from '../core/request/request-errors.js';
import type { Authorizer } from './authorizer.js';

/** Runs `fetch` only once `authorizer` has answered `true`. Without an authorizer, nobody is admitted. */
export function authorize(authorizer: Authorizer | undefined, fetch: Fetch): Fetch {
  const proceed = (verdict: unknown, env: Environment): unknown => {
    if (verdict !== true) throw refusal(authorizer, env);
    const { scope } = env;
    if (!scope.admittedBy) {
      scope.admittedBy = authorizer;
      scope.providedByAuthorizer = scope.provided?.length ?? 0;
    }
    return fetch(env);
  };
  const proceedLater = async (verdict: PromiseLike<unknown>, env: Environment): Promise<unknown> =>
    proceed(await verdict, env);
  return (env) => {
    const verdict = authorizer?.allow(env);
    return verdict !== true && isPromise(verdict) ? proceedLater(verdict, env) : proceed(verdict, env);
  };
}

/** An extension field asks its own folder's authorizer on each call, unless that one admitted the root field and has no `everyField`. */
export function authorizeExtension(authorizer: Authorizer | undefined, fetch: Fetch): Fetch {
  const guarded = authorize(authorizer, fetch);
  if (authorizer?.everyField) return guarded;
  return (env) => (authorizer && env.scope.admittedBy === authorizer ? fetch(env) : guarded(env));
}

function refusal(authorizer: Authorizer | undefined, { scope, info }: Environment): Error {
  if (authorizer) scope.services.refused(authorizer, info);
  return forbidden();
}
