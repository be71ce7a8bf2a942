import type { GraphQLResolveInfo } from 'graphql';
import type { Authorizer } from '../../authorizer/authorizer.js';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import type { Location } from '../../core/diagnostics/location.js';
import { type Problem, problems, reasonOf } from '../../core/diagnostics/problems.js';
import type { Class } from '../../core/language/classes.js';
import { Instances } from '../../core/language/instances.js';
import { present } from '../../core/language/invariants.js';
import { after, isPromise, type MaybePromise, mapAll } from '../../core/language/maybe-async.js';
import type { ClassId, FieldModel, MarkRef, RootSource } from '../../core/model/field-model.js';
import { argumentsAmong } from '../../core/model/field-model.js';
import type { LinkedModel } from '../../core/model/linked-model.js';
import { instanceMethodsOf } from '../../core/model/linked-model.js';
import type { Scope, ScopedEnvironment, Services } from '../../core/request/scope.js';
import type { RowOperation } from '../../core/values/where.js';
import { DirectiveUses } from '../../directives/applied.js';
import { processOf, type Wrap } from '../../directives/chain.js';
import type { Process } from '../../directives/wrapper.js';
import { Asking } from '../../restrict/asking.js';
import { Denials } from '../../restrict/denials.js';
import { RuleBook } from '../../restrict/rule-book.js';
import type { BuildOptions } from '../options.js';
import { ON_HIDDEN } from '../options.js';
import { Batches, type Batching } from './calls/batches.js';
import { type Call, invokeOnHolder, type Receiver } from './calls/invoke.js';
import { Loaders } from './calls/loaders.js';
import type { Storage, StorageHost } from './calls/storage.js';
import { storageOf } from './calls/storage.js';
import type { ClientWraps } from './client-directives.js';
import { clientWrapsOf } from './client-directives.js';
import { databaseIn } from './databases.js';
import { Conversions } from './inputs/conversions.js';
import { Inputs } from './inputs/inputs.js';
import { Validation } from './inputs/validation.js';
import { WriteGuards } from './inputs/write-guards.js';
import { columnRule } from './outputs/column-rules.js';
import { Outputs } from './outputs/outputs.js';
import { Typenames } from './outputs/typenames.js';

/** The live objects that one schema's resolvers share. Nothing here belongs to a request. */
export class Runtime implements Services, StorageHost {
  readonly inputs: Inputs;
  readonly conversions: Conversions;
  readonly validation: Validation;
  readonly writeGuards: WriteGuards;
  readonly loaders: Loaders;
  readonly batches: Batches;
  readonly outputs: Outputs;
  readonly directives: DirectiveUses;
  readonly typenames: Typenames;
  readonly book: RuleBook;
  readonly asking: Asking;
  readonly denials: Denials;
  readonly storage: Storage | undefined;
  /** What a subgraph's `_service` answers, once its schema is whole. */
  service: { readonly sdl: string } | undefined;
  private readonly instances: Instances;
  private readonly authorizers = new Map<ClassId | undefined, Authorizer>();
  private readonly holders = new Map<ClassId, Receiver>();
  private readonly processes = new Map<unknown, Process<unknown>>();
  private fromClient: ClientWraps = { onRoots: [], onMembers: [] };

  constructor(
    readonly linked: LinkedModel,
    readonly options: BuildOptions,
    batching: Batching,
  ) {
    this.instances = new Instances(options.instantiate);
    this.typenames = new Typenames(linked);
    this.book = new RuleBook(
      this.typenames.classes,
      this.instances,
      (rule, type, moment) => this.storage?.judging(rule, type, moment) ?? rule,
    );
    this.denials = new Denials(options.onDenied, Reflect.get(options, ON_HIDDEN));
    this.asking = new Asking(this.book, this.denials);
    this.inputs = new Inputs(linked);
    this.conversions = new Conversions(linked, this.inputs, (id) =>
      invokeOnHolder(present(linked.model.converters[id]), this),
    );
    this.validation = new Validation(linked);
    this.writeGuards = new WriteGuards(linked, (ref) => this.wrapOf(ref));
    this.storage = storageOf(this, options.database);
    this.loaders = new Loaders(this, batching, this.storage);
    this.batches = new Batches(this, batching);
    this.outputs = new Outputs(this, this.book, this.loaders, this.denials);
    this.directives = new DirectiveUses(linked);
  }

  /** Instantiates all of the user's classes now, so that one that cannot be made fails the build and no request. */
  async start(diagnostics: Diagnostics): Promise<void> {
    const { linked, instances } = this;
    const { model } = linked;
    const pending: PromiseLike<unknown>[] = [];
    const make = <T>(
      at: Location,
      problem: (reason: string) => Problem,
      create: () => MaybePromise<T>,
      keep?: (made: T) => void,
    ): void => {
      const report = (error: unknown): void => diagnostics.report(at, problem(reasonOf(error)), error);
      try {
        const made = create();
        if (isPromise(made)) pending.push(made.then(keep, report));
        else keep?.(made);
      } catch (error) {
        report(error);
      }
    };
    const failing = (name: string) => (reason: string) => problems['instantiation-failed'](name, reason);
    const makeCaller = (at: Location, caller: unknown): void => {
      if (typeof caller !== 'function' || this.processes.has(caller)) return;
      make(
        at,
        failing(caller.name),
        () => processOf(caller, instances),
        (process) => this.processes.set(caller, process),
      );
    };

    const guards = new Set(model.authorizers.map((authorizer) => authorizer.class));
    for (const [id, { name, at }] of model.classes.entries()) {
      const type = linked.class(id);
      const marks = linked.marksOf(id);
      if (guards.has(id))
        make(
          at,
          failing(name),
          () => instances.of<Authorizer>(type, 'allow'),
          (made) => this.authorizers.set(id, made),
        );
      if (marks.some(({ kind }) => kind === 'restrict')) {
        make(
          at,
          (reason) => problems['invalid-restriction'](name, reason),
          () =>
            mapAll(
              marks.flatMap((mark) =>
                mark.kind === 'restrict'
                  ? [mark.factory, mark.after ?? mark.factory].map((each) => this.book.rule(each))
                  : [],
              ),
              (rule) => rule.factory,
            ),
        );
      }
      for (const mark of marks) if (mark.kind === 'wrapper') makeCaller(at, mark.caller);
    }
    for (const { class: id, member, at } of instanceMethodsOf(model)) {
      const type = linked.class(id);
      make(
        at,
        failing(type.name),
        () => instances.of<Receiver>(type, member),
        (made) => this.holders.set(id, made),
      );
    }
    for (const { model: directive, definition } of this.directives.defined)
      makeCaller(directive.at, definition.process);
    await Promise.all([...pending, this.storage?.start()]);
    this.fromClient = clientWrapsOf(this, this.processes);
  }

  authorizer(id: ClassId | undefined): Authorizer | undefined {
    return this.authorizers.get(id);
  }

  load(type: Class<unknown>, key: unknown, scope: Scope): Promise<unknown> {
    return this.loaders.load(type, key, scope);
  }

  condition(type: Class, operation: RowOperation, scope: Scope, asker?: object): Promise<unknown> {
    return this.asking.condition(type, operation, scope, asker);
  }

  check(type: Class, row: object, operation: RowOperation, scope: Scope, asker?: object): Promise<void> {
    return this.asking.check(type, row, operation, scope, asker);
  }

  allows(type: Class, row: object, operation: RowOperation, scope: Scope, asker?: object): Promise<boolean> {
    return this.asking.verdict(type, row, operation, scope, asker);
  }

  refused(authorizer: object, info: GraphQLResolveInfo): void {
    this.denials.tell(info, {
      guard: authorizer.constructor.name,
      type: undefined,
      operation: info.operation.operation,
    });
  }

  supply(type: Class<unknown>, scope: Scope): unknown {
    const { database } = this.options;
    return database && database.constructor === type ? this.database(scope) : undefined;
  }

  database(scope: Scope): unknown {
    const database = this.databaseIn(scope);
    return this.storage && database ? this.storage.lend(database, scope) : database;
  }

  databaseIn(scope: Scope): unknown {
    return databaseIn(scope, this.options.database);
  }

  renew(scope: Scope): void {
    this.loaders.forget(scope);
    this.storage?.renew(scope);
  }

  repository(type: Class, env: ScopedEnvironment): unknown {
    return this.storage?.repository(type, env);
  }

  isWrapped(field: FieldModel): boolean {
    return field.overrides !== undefined || this.wrapsOf(field, field.wrappers).length > 0;
  }

  rootMethod(field: FieldModel, source: RootSource): Call {
    if (!source.generated || !this.storage)
      return invokeOnHolder({ ...source, instance: !source.static || undefined }, this);
    const call = this.storage.root(field, source, source.generated);
    const convert = this.conversions.of(argumentsAmong(source.parameters.slice(0, 1)));
    return convert ? (env) => after(convert(env.args, env), (args) => call(env.withArgs(args))) : call;
  }

  instanceOf(id: ClassId): Receiver {
    // An instance is missing only when the build is failing.
    return this.holders.get(id) ?? {};
  }

  /** Whether clients may put a directive on any field. */
  get wrapsEveryField(): boolean {
    return this.fromClient.onMembers.length > 0;
  }

  /**
   * All that wraps a field, outermost first. Column rules go outside all, so that no wrapper can hand one user's value to
   * another. A client's directives go outside the model's, which they cannot evade.
   */
  wrapsOf(field: FieldModel, wrappers: readonly MarkRef[] = []): Wrap[] {
    const { source } = field;
    const rules = wrappers.filter((ref) => this.linked.mark(ref).kind === 'restrict');
    return [
      ...rules.map((ref) => columnRule(this, ref, field)),
      ...('parameters' in source && source.kind !== 'relation' ? (this.options.wrap ?? []) : []),
      ...(source.kind === 'root' ? this.fromClient.onRoots : this.fromClient.onMembers),
      ...wrappers.filter((ref) => !rules.includes(ref)).map((ref) => this.wrapOf(ref)),
    ];
  }

  private wrapOf(ref: MarkRef): Wrap {
    const mark = this.linked.mark(ref);
    const process = this.processes.get(
      mark.kind === 'wrapper' ? mark.caller : mark.kind === 'directive' && mark.definition.process,
    );
    const options = 'options' in mark && mark.options !== undefined ? mark.options : Object.freeze({});
    return (env, fetcher) => {
      if (!process) throw new Error('A wrapper of this field was not instantiated.');
      return process(options, env, fetcher);
    };
  }
}
