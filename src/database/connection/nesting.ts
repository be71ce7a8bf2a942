import { AsyncLocalStorage } from 'node:async_hooks';

/** Tells code which savepoint it was started in. It is on only while it is needed, since it slows every promise of the process. */
export class Nesting<Inside> {
  private readonly storage = new AsyncLocalStorage<Inside>();
  private readonly users = new Set<object>();

  get current(): Inside | undefined {
    return this.storage.getStore();
  }

  /** @param user It is needed until this is released. */
  run<T>(user: object, inside: Inside, work: () => T): T {
    this.users.add(user);
    return this.storage.run(inside, work);
  }

  release(user: object): void {
    if (this.users.delete(user) && this.users.size === 0) this.storage.disable();
  }
}
