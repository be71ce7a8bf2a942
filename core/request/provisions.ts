import type { GraphQLResolveInfo } from 'graphql';
import { Likeness } from './likeness.js';

type Path = GraphQLResolveInfo['path'];

/** A position in the response, at or above a field that has provided something. */
interface Position<S> {
  readonly below: Map<string | number, Position<S>>;
  /** What its field and those above it have provided, the nearest last. */
  provided: readonly object[];
  scope?: S;
}

/**
 * What the fields below a root field have provided. An extension's authorizer runs for each parent, and may provide one
 * organisation's membership for one and another's for the next. Each serves its own field and those below, and no other.
 * So nothing sees what a refusing authorizer provided, since nothing runs below its field.
 */
export class Provisions<S> {
  private readonly top: Position<S> = { below: new Map(), provided: [] };
  private readonly likeness = new Likeness();
  private readonly scopes = new Map<string, S>();

  /** @param open Makes the scope for the fields that see these values. */
  constructor(private readonly open: (provided: readonly object[]) => S) {}

  add(path: Path, instance: object): void {
    let position = this.top;
    for (const key of keysOf(path)) {
      const next = position.below.get(key) ?? { below: new Map(), provided: position.provided };
      position.below.set(key, next);
      position = next;
    }
    position.provided = [...position.provided, instance];
    position.scope = undefined;
  }

  /** What this field and those above it have provided, the nearest last. */
  along(path: Path): readonly object[] {
    return this.nearest(path).provided;
  }

  /** The scope of a field, which those that see alike values share. Undefined where nothing was provided. */
  scopeAt(path: Path): S | undefined {
    const position = this.nearest(path);
    const { provided } = position;
    if (provided.length === 0 || position.scope) return position.scope;
    const key = provided.map((instance) => this.likeness.of(instance)).join();
    position.scope = this.scopes.get(key) ?? this.open(provided);
    this.scopes.set(key, position.scope);
    return position.scope;
  }

  private nearest(path: Path): Position<S> {
    let position = this.top;
    for (const key of keysOf(path)) {
      const next = position.below.get(key);
      if (!next) break;
      position = next;
    }
    return position;
  }
}

function keysOf(path: Path): (string | number)[] {
  const keys = [];
  for (let next: Path | undefined = path; next; next = next.prev) keys.push(next.key);
  return keys.reverse();
}
