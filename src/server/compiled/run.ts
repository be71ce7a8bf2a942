import {
  defaultTypeResolver,
  type ExecutionResult,
  type GraphQLAbstractType,
  GraphQLError,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  getArgumentValues,
  isObjectType,
  locatedError,
  responsePathAsArray,
} from 'graphql';
import { isIterable, isObject } from '../../../core/language/classes.js';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { after, isPromise } from '../../../core/language/maybe-async.js';
import { infoOf, ofField, type Path, pathTo, type Shared } from './info.js';
import type { Meter } from './meter.js';
import type { Completion, FieldPlan, Plan } from './plan.js';

/** One run of a planned operation, or of one event. It calls resolvers in graphql's order, and handles their errors as graphql does. */
export class Run {
  private readonly errors: GraphQLError[] = [];
  /** The positions that an error has nulled. What fails below one afterwards is no longer part of the response. */
  private readonly nulled = new Set<Path | undefined>();

  constructor(
    private readonly plan: Plan,
    private readonly shared: Shared,
    private readonly context: unknown,
    private readonly meter: Meter,
  ) {}

  result(roots: readonly FieldPlan[], source?: unknown): MaybePromise<ExecutionResult> {
    const finish = (data: Record<string, unknown> | null): ExecutionResult =>
      this.meter.conclude(this.errors.length > 0 ? { errors: [...this.errors], data } : { data });
    const fail = (error: unknown): ExecutionResult => {
      this.record(locatedError(error, undefined), undefined);
      return finish(null);
    };
    try {
      const data =
        this.shared.operation.operation === 'mutation' ? this.inTurn(roots) : this.fields(roots, source, undefined);
      return data instanceof Promise ? data.then(finish, fail) : finish(data);
    } catch (error) {
      return fail(error);
    }
  }

  /** What a subscription's root field gives. It rejects with a located error. */
  async stream(field: FieldPlan): Promise<unknown> {
    const path = pathTo(field, undefined);
    try {
      const stream = await field.definition.subscribe?.(
        undefined,
        this.argumentsOf(field),
        this.context,
        this.info(field, path),
      );
      if (stream instanceof Error) throw stream;
      return stream;
    } catch (error) {
      throw locatedError(error, field.nodes, responsePathAsArray(path));
    }
  }

  private async inTurn(roots: readonly FieldPlan[]): Promise<Record<string, unknown>> {
    const data = Object.create(null);
    for (const field of roots) {
      this.meter.spend(field.key.length + 4);
      this.meter.mutations.push(field.key);
      data[field.key] = await this.field(field, undefined, undefined);
    }
    return data;
  }

  private fields(
    fields: readonly FieldPlan[],
    source: unknown,
    path: Path | undefined,
  ): Record<string, unknown> | Promise<Record<string, unknown>> {
    let data: Record<string, unknown> = {};
    let pending: Promise<unknown>[] | undefined;
    try {
      for (const field of fields) {
        // Its quotes, its colon and a comma.
        this.meter.spend(field.key.length + 4);
        const value = this.field(field, source, path);
        // An alias may be any name.
        if (field.key === '__proto__') data = Object.setPrototypeOf(data, null);
        data[field.key] = value;
        if (value instanceof Promise) {
          pending ??= [];
          pending.push(settleInto(data, field.key, value));
        }
      }
    } catch (error) {
      if (!pending) throw error;
      return Promise.all(pending).then(
        () => Promise.reject(error),
        () => Promise.reject(error),
      );
    }
    return pending ? allInto(data, pending) : data;
  }

  private field(field: FieldPlan, source: unknown, prev: Path | undefined): unknown {
    const { definition, completion } = field;
    let path: Path | undefined;
    let value: unknown;
    try {
      if (definition.resolve) {
        path = pathTo(field, prev);
        value = definition.resolve(source, this.argumentsOf(field), this.context, this.info(field, path));
      } else {
        // What follows is graphql's default resolver, without the `info` that a mere property never sees.
        const args = definition.args.length > 0 ? this.argumentsOf(field) : undefined;
        value = hasMembers(source) ? source[definition.name] : undefined;
        if (typeof value === 'function')
          value = value.call(source, args ?? {}, this.context, this.info(field, pathTo(field, prev)));
      }
    } catch (error) {
      return this.failed(error, field, completion, path ?? pathTo(field, prev));
    }
    if (typeof value !== field.verbatim) return this.position(field, completion, value, path ?? pathTo(field, prev));
    this.meter.count(value);
    return value;
  }

  /** Completes a field or an item. An error nulls it if it may be null, and is otherwise thrown on. */
  private position(field: FieldPlan, completion: Completion, value: unknown, path: Path): unknown {
    try {
      const completed = isPromise(value)
        ? this.completeLater(field, completion, value, path)
        : this.complete(field, completion, value, path);
      return completed instanceof Promise ? this.guarded(completed, field, completion, path) : completed;
    } catch (error) {
      return this.failed(error, field, completion, path);
    }
  }

  // These two stand apart so that `position` makes no closure for each value.
  private completeLater(
    field: FieldPlan,
    completion: Completion,
    value: PromiseLike<unknown>,
    path: Path,
  ): Promise<unknown> {
    return Promise.resolve(value).then((ready) => this.complete(field, completion, ready, path));
  }

  private guarded(completed: Promise<unknown>, field: FieldPlan, completion: Completion, path: Path): Promise<unknown> {
    return completed.catch((error) => this.failed(error, field, completion, path));
  }

  private complete(field: FieldPlan, completion: Completion, value: unknown, path: Path): unknown {
    if (value instanceof Error) throw value;
    if (value === null || value === undefined) {
      if (completion.isRequired) throw new Error(`Cannot return null for non-nullable field ${labelOf(field)}.`);
      return null;
    }
    switch (completion.kind) {
      case 'leaf': {
        const serialized = completion.type.serialize(value);
        this.meter.count(serialized);
        if (serialized !== null && serialized !== undefined) return serialized;
        throw new Error(`${completion.type.name}.serialize returned no value for ${labelOf(field)}.`);
      }
      case 'list':
        return this.list(field, completion.item, value, path);
      case 'object':
        return this.object(field, completion.type, value, path);
      case 'abstract':
        return this.abstract(field, completion.type, value, path);
    }
  }

  private list(field: FieldPlan, item: Completion, list: unknown, prev: Path): unknown {
    if (!isIterable(list))
      throw new GraphQLError(`Expected Iterable, but did not find one for field "${labelOf(field)}".`);
    const items: unknown[] = [];
    let pending: Promise<unknown>[] | undefined;
    try {
      for (const value of list) {
        this.meter.spend(1);
        const completed = this.position(field, item, value, { prev, key: items.length, typename: undefined });
        if (completed instanceof Promise) {
          pending ??= [];
          pending.push(settleInto(items, items.length, completed));
        }
        items.push(completed);
      }
    } catch (error) {
      // Nobody will await the items that have started, and an unhandled rejection ends the process.
      if (pending) Promise.allSettled(pending);
      throw error;
    }
    return pending ? allInto(items, pending) : items;
  }

  private object(field: FieldPlan, type: GraphQLObjectType, value: unknown, path: Path): unknown {
    const fields = this.plan.below(field, type);
    return type.isTypeOf ? this.checkedObject(field, type, fields, value, path) : this.fields(fields, value, path);
  }

  private checkedObject(
    field: FieldPlan,
    type: GraphQLObjectType,
    fields: readonly FieldPlan[],
    value: unknown,
    path: Path,
  ): unknown {
    return after(type.isTypeOf?.(value, this.context, this.info(field, ofField(path))), (fits) => {
      if (!fits) throw new Error(`${labelOf(field)} returned a value that is no ${type.name}.`);
      return this.fields(fields, value, path);
    });
  }

  private abstract(field: FieldPlan, abstract: GraphQLAbstractType, value: unknown, path: Path): unknown {
    const { schema } = this.shared;
    const resolveType = abstract.resolveType ?? defaultTypeResolver;
    return after(resolveType(value, this.context, this.info(field, ofField(path)), abstract), (name) => {
      const type = typeof name === 'string' ? schema.getType(name) : undefined;
      if (isObjectType(type) && schema.isSubType(abstract, type)) return this.object(field, type, value, path);
      throw new GraphQLError(
        `Abstract type "${abstract.name}" must resolve to one of its object types for field "${labelOf(field)}".`,
      );
    });
  }

  private failed(thrown: unknown, { nodes }: FieldPlan, { isRequired }: Completion, path: Path): null {
    if (this.meter.stopped) throw this.meter.stopped;
    const error = locatedError(thrown, nodes, responsePathAsArray(path));
    if (isRequired) throw error;
    this.record(error, path);
    return null;
  }

  private record(error: GraphQLError, path: Path | undefined): void {
    for (let above = path; above; above = above.prev) if (this.nulled.has(above)) return;
    this.nulled.add(path);
    this.errors.push(error);
    // An unexpected error is masked later, so only its place is sure to be sent.
    this.meter.count({ message: '', locations: error.locations, path: error.path });
  }

  /** Each call gets arguments of its own, as the user's scalars parse them. */
  private argumentsOf({ definition, nodes }: FieldPlan): Record<string, unknown> {
    return definition.args.length === 0 ? {} : getArgumentValues(definition, nodes[0], this.shared.variableValues);
  }

  private info(field: FieldPlan, path: Path): GraphQLResolveInfo {
    return infoOf(field, path, this.shared);
  }
}

function hasMembers(source: unknown): source is Record<string, unknown> {
  return isObject(source) || typeof source === 'function';
}

function labelOf({ parentType, definition }: FieldPlan): string {
  return `${parentType.name}.${definition.name}`;
}

function settleInto(holder: object, key: string | number, value: Promise<unknown>): Promise<unknown> {
  return value.then((ready) => Reflect.set(holder, key, ready));
}

function allInto<T>(holder: T, pending: readonly Promise<unknown>[]): Promise<T> {
  return Promise.all(pending).then(() => holder);
}
