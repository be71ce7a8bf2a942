import { type Class, isIterable, isObject } from '../../../core/language/classes.js';
import { after, isPromise, type MaybePromise } from '../../../core/language/maybe-async.js';
import { disguiseAs, type StandIn, standInFor } from '../../../core/language/stand-in.js';
import type { ConnectionRef, ConverterModel, ListRef, TypeRef } from '../../../core/model/field-model.js';
import { innermost } from '../../../core/model/field-model.js';
import type { NamedTypeModel } from '../../../core/model/model.js';
import { forbidden } from '../../../core/request/request-errors.js';
import { type ScopeSource, scopeOf } from '../../../core/request/scope.js';
import type { AnyPage } from '../../../core/values/connections.js';
import { contentOf, NodePage } from '../../../core/values/connections.js';
import { classOf, isRef } from '../../../core/values/references.js';
import type { Denials } from '../../../restrict/denials.js';
import { Judge } from '../../../restrict/judge.js';
import type { RuleBook } from '../../../restrict/rule-book.js';
import { invokeOnHolder, type Suppliers } from '../calls/invoke.js';
import type { Loaders } from '../calls/loaders.js';
import { withLateErrors } from './late-failures.js';
import { type Edge, prunedPage, slicedPage } from './pages.js';
import { type TypeOf, typeResolver } from './resolve-type.js';
import { showingErrors } from './shown-errors.js';
import { BARE, HIDDEN, type Holding, inTurn, judging, mapping, type Step, settled } from './steps.js';
import { refuseUnknownGuards } from './unknown-guards.js';

/** Takes what the code returned to what the client may see. It may return a promise. */
export type Present = (value: unknown, scope: ScopeSource) => unknown;

const IN_EDGES: Holding<Edge> = {
  valueIn: (edge) => edge.node,
  withValue: ({ cursor, more }, node) => ({ cursor, node, more }),
};

/** Makes the last part of each field: promises are settled, references loaded, values converted, restrictions applied. */
export class Outputs {
  private readonly byType = new Map<string, Step>();
  private readonly disguises = new Map<Class, StandIn>();

  constructor(
    private readonly suppliers: Suppliers,
    private readonly book: RuleBook,
    private readonly loaders: Loaders,
    private readonly denials: Denials,
  ) {}

  /** Whether values of this type reach the client as they are: scalars and enums, and arrays of them. */
  isLeftAlone(ref: TypeRef): boolean {
    if (ref.converters || ref.kind === 'connection') return false;
    if (ref.kind === 'list') return !ref.collection && !ref.of.promise && this.isLeftAlone(ref.of);
    const kind = this.suppliers.linked.type(ref.name)?.kind;
    return kind === undefined || kind === 'scalar' || kind === 'enum';
  }

  /** For a field, where a denied entity is null or an error. Undefined when there is nothing to do. */
  ofField(ref: TypeRef): Present | undefined {
    if (ref.nullable || !this.denials.onDenied) return this.of(ref, ref.nullable ? () => null : refuse);
    const show = this.of(ref, () => HIDDEN);
    const traced = async (value: unknown, source: ScopeSource): Promise<never> => {
      const scope = scopeOf(source);
      const row = isRef(value) ? await this.loaders.fetch(classOf(value), value.key, scope) : value;
      const checks = isObject(row)
        ? [...this.book.checksOfType(innermost(ref).name), ...this.book.checksOfPrototype(Object.getPrototypeOf(row))]
        : [];
      await this.denials.trace('path' in source ? source : scope.root.info, scope, {
        type: innermost(ref).name,
        operation: 'read',
        row,
        checks,
      });
      return refuse();
    };
    return (
      show &&
      ((given, source) =>
        after(given, (value) =>
          after(show(value, source), (shown) => (shown === HIDDEN ? traced(value, source) : shown)),
        ))
    );
  }

  /** @param denied Gives the result for a denied entity that is in no list. */
  of(ref: TypeRef, denied: () => unknown): Present | undefined {
    const step = this.stepFor(ref);
    if (!step) return undefined;
    const finish = (value: unknown): unknown => (value === HIDDEN ? denied() : value);
    const present: Present = (value, scope) => {
      if (value === null || value === undefined) return value;
      if (isPromise(value)) return presentLater(value, scope);
      const next = step.one(value, scope);
      return next === value ? value : after(next, finish);
    };
    // Apart, so that `present` makes no closure for each row.
    const presentLater = async (value: PromiseLike<unknown>, scope: ScopeSource): Promise<unknown> =>
      present(await value, scope);
    return present;
  }

  private stepFor(ref: TypeRef): Step | undefined {
    const { converters } = this.suppliers.linked.model;
    const conversions = (ref.converters ?? [])
      .flatMap((id) => converters[id] ?? [])
      .map((model) => this.conversion(model));
    const last =
      ref.kind === 'list' ? this.list(ref) : ref.kind === 'connection' ? this.connection(ref) : this.named(ref.name);
    const steps = last ? [...conversions, last] : conversions;
    return steps.length > 0 ? steps.reduce(inTurn) : undefined;
  }

  /** Any object type is judged, even one without rules of its own: a value's real class may have some. */
  private named(name: string): Step | undefined {
    const { linked } = this.suppliers;
    const type = linked.type(name);
    if (type?.kind !== 'object' && type?.kind !== 'interface' && type?.kind !== 'union') return undefined;
    let step = this.byType.get(name);
    if (!step) {
      const own = type.kind === 'object' && type.class !== undefined ? linked.class(type.class) : undefined;
      const inspect = (prototype: object | null): void => refuseUnknownGuards(linked, prototype);
      const tagged = type.kind === 'union' && type.tag ? this.typeOf(type) : undefined;
      step = this.loadedThen(judging(new Judge(this.book, name, inspect, tagged)), own);
      if (type.kind !== 'object') step = inTurn(step, this.typed(type));
      const errors = showingErrors(type.kind === 'object' ? [type] : linked.possibleTypes(type), linked);
      if (errors) step = inTurn(step, errors);
      this.byType.set(name, step);
    }
    return step;
  }

  /** A value of no known type becomes an error here, since graphql-jit does not survive one from `resolveType`. */
  private typed(type: NamedTypeModel): Step {
    const typeOf = this.typeOf(type);
    return mapping((value) => {
      const found = typeOf(value);
      return typeof found === 'string' ? value : found;
    }, 'field');
  }

  typeOf(type: NamedTypeModel): TypeOf {
    return typeResolver(type, this.suppliers.linked);
  }

  /** What is converted is judged first, by its own rules, since the result need not remember them. */
  private conversion(model: ConverterModel): Step {
    const origins = model.from.map((id) => this.suppliers.linked.class(id));
    const standIn = standInFor(origins);
    const call = invokeOnHolder(model, this.suppliers);
    const convert = mapping((value, scope) => call(scopeOf(scope).root, standIn ? standIn(value) : value), 'item');
    return inTurn(
      this.loadedThen(judging(new Judge(this.book, { class: origins[0], origins: origins.slice(1) })), origins[0]),
      convert,
    );
  }

  /** A row that was loaded as a class other than the `declared` one must be known as that class, for its rules. */
  private loadedThen(next: Step, declared: Class | undefined): Step {
    const { loaders, tables } = this.suppliers.linked.model;
    if (loaders.length === 0 && !tables) return next;
    const load = mapping((value, scope) => {
      if (!isRef(value)) return value;
      const type = classOf(value);
      return this.loaders.fetch(type, value.key, scopeOf(scope)).then((row) => {
        if (row === null || row === undefined) return HIDDEN;
        return type === declared ? row : this.disguise(type)(row);
      });
    }, 'item');
    const both = inTurn(load, next);
    return {
      one: (value, scope) => (isRef(value) ? both : next).one(value, scope),
      many: (items, scope, holding) =>
        (items.some((item) => isRef(holding.valueIn(item))) ? both : next).many(items, scope, holding),
    };
  }

  private disguise(type: Class): StandIn {
    const disguise = this.disguises.get(type) ?? disguiseAs(type);
    this.disguises.set(type, disguise);
    return disguise;
  }

  private list(ref: ListRef): Step | undefined {
    const step = this.stepFor(ref.of);
    if (!step && !ref.collection && !ref.of.promise) return undefined;
    return mapping((list, scope) => {
      const items = through(step, itemsOf(list), scope, BARE);
      return ref.of.nullable ? items : after(items, (ready) => withLateErrors(ready, scope));
    }, 'field');
  }

  private connection(ref: ConnectionRef): Step {
    const step = this.stepFor(ref.node);
    const [ofPage, ofEdges] = [ref.name, ref.edge].map((name) => this.judgeOfMore(name));
    return mapping((value, scope) => {
      const content = contentOf(value);
      if ('items' in content)
        return after(through(step, itemsOf(content.items), scope, BARE), (nodes) =>
          withNodes(slicedPage(nodes, content), scope),
        );
      if (content instanceof NodePage) return judgedPage(content, step, scope);
      const edges = content.edges.map(({ cursor, node, more }) => ({ cursor, node, more }));
      const kept = after(
        through(step, edges, scope, IN_EDGES),
        (visible) => ofEdges?.keep(visible, scope, ({ more }) => more) ?? visible,
      );
      return after(kept, (visible) =>
        after(ofPage?.allows(content.more, scope) ?? true, (isAllowed) =>
          isAllowed ? withNodes(prunedPage(content, visible), scope) : HIDDEN,
        ),
      );
    }, 'field');
  }

  /** What is given as `more` may be a restricted row, and is judged like any other object. */
  private judgeOfMore(name: string | undefined): Judge | undefined {
    const { linked } = this.suppliers;
    const type = linked.type(name ?? '');
    if (type?.kind !== 'object' || !type.more) return undefined;
    return new Judge(this.book, type.name, (prototype) => refuseUnknownGuards(linked, prototype));
  }
}

/** A table's page is its own answer if the judge keeps all its rows, as it does those whose rules were in the statement. */
function judgedPage(page: NodePage<unknown>, step: Step | undefined, scope: ScopeSource): unknown {
  const { nodes } = page;
  return after(step ? step.many(nodes, scope, BARE) : nodes, (visible) => {
    if (visible.length === nodes.length) return page;
    const kept = new Set(visible);
    return withNodes(
      prunedPage(
        page,
        page.edges.filter(({ node }) => kept.has(node)),
      ),
      scope,
    );
  });
}

function withNodes({ edges, pageInfo, totalCount, more }: AnyPage, scope: ScopeSource): unknown {
  return {
    edges,
    nodes: withLateErrors(
      edges.map(({ node }) => node),
      scope,
    ),
    pageInfo,
    totalCount,
    more,
  };
}

function refuse(): never {
  throw forbidden();
}

function through<T>(
  step: Step | undefined,
  items: readonly T[],
  scope: ScopeSource,
  holding: Holding<T>,
): MaybePromise<readonly T[]> {
  return after(settled(items, holding), (ready) => (step ? step.many(ready, scope, holding) : ready));
}

/**
 * A list's items in an array of our own, so that nothing can be added once they are judged. What is not iterable is
 * refused, since some executors would stream it.
 */
function itemsOf(list: unknown): unknown[] {
  if (!isIterable(list)) throw new TypeError('A list field must return an array or another iterable.');
  return Array.isArray(list) ? list.slice() : Array.from(list);
}
