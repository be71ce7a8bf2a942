import type DataLoader from 'dataloader';
import type { ExtensionSource } from '../../../core/model/field-model.js';
import { hasOutputFields, type Model } from '../../../core/model/model.js';
import type { ScopedEnvironment } from '../../../core/request/scope.js';
import { isSame } from '../inputs/sameness.js';
import { type Call, invokeOnHolder, labelOf, type Suppliers } from './invoke.js';

/** Gathers the keys that are asked for in one turn of the event loop into one call of `fetch`. */
export type Batching = (
  label: string,
  fetch: (keys: unknown[]) => unknown,
  options?: { cache: boolean },
) => DataLoader<unknown, unknown>;

/** dataloader is imported only for a model that batches. */
export async function batchingFor(model: Model): Promise<Batching> {
  const hasBatchField = model.types.some(
    (type) => hasOutputFields(type) && type.fields.some(({ source }) => 'batch' in source),
  );
  const library = hasBatchField || model.loaders.length > 0 ? (await import('dataloader')).default : undefined;
  return (label, fetch, options) => {
    if (!library) throw new Error(`${label} batches in a model that does not.`);
    return new library((keys) => answersFor(label, keys, fetch), options);
  };
}

/** One call of `fetch`, with its answers in the order of the keys. */
export async function answersFor(
  label: string,
  keys: readonly unknown[],
  fetch: (keys: unknown[]) => unknown,
): Promise<unknown[]> {
  const given = [...keys];
  const answer = await fetch(given);
  if (Array.isArray(answer) && keys.some((key, index) => !Object.is(key, given[index]))) {
    throw new Error(
      `${label} changed the list that it was given, so its answers cannot be paired. Work on a copy, or return a Map.`,
    );
  }
  return inKeyOrder(label, keys, answer);
}

function inKeyOrder(label: string, keys: readonly unknown[], answer: unknown): unknown[] {
  if (answer instanceof Map) return keys.map((key) => answer.get(key));
  if (Array.isArray(answer) && answer.length === keys.length) return Array.from(answer);
  const got = Array.isArray(answer) ? `a list of ${answer.length}` : 'no list';
  throw new Error(
    `${label} was asked for ${keys.length} and returned ${got}. Return one value for each, in the same order, or a Map.`,
  );
}

interface Batch {
  /** The environment of the first parent, which supplies the arguments and whatever is injected. */
  readonly env: ScopedEnvironment;
  readonly loader: DataLoader<unknown, unknown>;
}

/** The `@Field({ batch: true })` methods of one build. */
export class Batches {
  private readonly calls = new Map<string, Call>();

  constructor(
    private readonly suppliers: Suppliers,
    private readonly batching: Batching,
  ) {}

  /** Answers for one parent. The types that implement an interface share its method's batches. */
  of(source: ExtensionSource): Call {
    const key = `${source.class} ${source.member}`;
    const call = this.calls.get(key) ?? this.create(source);
    this.calls.set(key, call);
    return call;
  }

  private create(source: ExtensionSource): Call {
    const method = invokeOnHolder(source, this.suppliers);
    const label = labelOf(source, this.suppliers);
    return (env, parent) => {
      // Only this function writes the slot.
      const batches = (env.scope.recall(source) as Batch[] | undefined) ?? [];
      let batch = batches.findLast((open) => haveSameArguments(open.env, env));
      if (!batch) {
        batch = { env, loader: this.batching(label, (parents) => method(env, parents), { cache: false }) };
        env.scope.keep(source, [...batches, batch]);
      }
      return batch.loader.load(parent);
    };
  }
}

function haveSameArguments(a: ScopedEnvironment, b: ScopedEnvironment): boolean {
  const isSameSelection = a.isOriginal && b.isOriginal && a.info.fieldNodes[0] === b.info.fieldNodes[0];
  return isSameSelection || isSame(a.args, b.args);
}
