import type { DataFetchingEnvironment } from '../core/request/data-fetching-environment.js';

/**
 * Decides who may call the root fields of a folder. Export a class that implements it: it guards the folder of the file
 * that declares it, and each folder below that has no authorizer of its own.
 */
export interface Authorizer<C = unknown> {
  /** Only `true` admits. A throw reaches the client as the field's error. */
  allow(env: DataFetchingEnvironment<C>): boolean | PromiseLike<boolean>;
  /** With `true`, it is asked for each of its folder's extensions, even if it has admitted the root field. */
  readonly everyField?: boolean;
  /** Never set: it lets the reader recognise this type. */
  readonly __graphql?: 'Authorizer';
}

/** Makes a folder public on purpose: `export class Open extends AllowAll {}`. */
export abstract class AllowAll implements Authorizer {
  allow(_env: DataFetchingEnvironment): boolean | PromiseLike<boolean> {
    return true;
  }
}

const ADMITS_ALL = Symbol.for('graphql-model-builder.admits-all');
Reflect.set(AllowAll.prototype.allow, ADMITS_ALL, true);

/** Whether this `allow` method is that of `AllowAll`, in any copy of this package. */
export function admitsAll(allow: unknown): boolean {
  return typeof allow === 'function' && ADMITS_ALL in allow;
}
