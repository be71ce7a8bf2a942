import type DataLoader from 'dataloader';
import type { Class } from '../../../core/language/classes.js';
import { type StandIn, standInFor } from '../../../core/language/stand-in.js';
import type { Scope } from '../../../core/request/scope.js';
import type { Batching } from './batches.js';
import { type Call, invokeOnHolder, labelOf, type Suppliers } from './invoke.js';
import type { Storage } from './storage.js';

interface Loader {
  readonly label: string;
  readonly call: Call;
  readonly standIn?: StandIn;
}

type Caches = Map<Loader, DataLoader<unknown, unknown>>;

/** The `@Loader` methods of one build. Their caches live in the scope. */
export class Loaders {
  private readonly byClass = new Map<Class<unknown>, Loader>();

  constructor(
    suppliers: Suppliers,
    private readonly batching: Batching,
    private readonly storage: Storage | undefined,
  ) {
    for (const model of suppliers.linked.model.loaders.filter(({ key }) => key === undefined)) {
      const type = suppliers.linked.class(model.loads);
      this.byClass.set(type, {
        label: labelOf(model, suppliers),
        call: invokeOnHolder(model, suppliers),
        standIn: standInFor([type]),
      });
    }
  }

  /** For the user's code, which expects the class's getters to work. */
  async load(type: Class<unknown>, key: unknown, scope: Scope): Promise<unknown> {
    const row = await this.fetch(type, key, scope);
    return row === null || row === undefined ? undefined : (this.byClass.get(type)?.standIn?.(row) ?? row);
  }

  /** The row as the loader returned it. */
  fetch(type: Class<unknown>, key: unknown, scope: Scope): Promise<unknown> {
    const loader = this.byClass.get(type);
    if (!loader)
      return (
        this.storage?.load(type, key, scope) ??
        Promise.reject(
          new Error(`${type.name} has no loader. Put @Loader on a static method that returns a list of it.`),
        )
      );
    if (key === null || key === undefined) return Promise.resolve(undefined);

    // Only this method fills the slot.
    const caches = (scope.recall(this) as Caches | undefined) ?? new Map();
    let cache = caches.get(loader);
    if (!cache) {
      cache = this.batching(loader.label, (keys) => loader.call(scope.root, keys));
      scope.keep(this, caches.set(loader, cache));
    }
    return cache.load(key);
  }

  forget(scope: Scope): void {
    if (this.byClass.size > 0) scope.keep(this, undefined);
  }
}
