import type { GraphQLResolveInfo } from 'graphql';
import {
  type DocumentNode,
  type ExecutionResult,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  getVariableValues,
  Kind,
  type OperationDefinitionNode,
  visit,
} from 'graphql';
import type { MaybePromise } from '../../../core/language/maybe-async.js';
import { after, isPromise } from '../../../core/language/maybe-async.js';
import { EXECUTION, type Execution, withExtensions } from '../../../core/request/execution.js';
import { clientLeft } from '../../../core/request/request-errors.js';
import { fragmentsOf } from '../fragments.js';
import type { ResultStream } from '../result-stream.js';
import { resultsOf } from '../result-stream.js';
import type { Shared } from './info.js';
import { Meter } from './meter.js';
import type { FieldPlan } from './plan.js';
import { conditionIn, Plan } from './plan.js';
import { Run } from './run.js';

export type Variables = Readonly<Record<string, unknown>>;

/** How many plans, and planned fields in all of them, one query may keep. */
const MOST_PLANS = 16;
const MOST_FIELDS = 2000;

/** An operation with the plans that its runs have made. Variables, defaults and arguments are coerced by graphql alone. */
export class CompiledOperation {
  private runs = 0;
  private readonly plans = new Map<string, { plan: Plan; roots: readonly FieldPlan[] }>();
  private readonly fragments: Record<string, FragmentDefinitionNode>;
  /** The variables that `@skip` and `@include` ask. */
  private readonly conditions = new Set<string>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly document: DocumentNode,
    private readonly operation: OperationDefinitionNode,
  ) {
    this.fragments = Object.setPrototypeOf(Object.fromEntries(fragmentsOf(document)), null);
    visit(document, {
      Directive: (directive) => {
        const value = conditionIn(directive);
        if (value?.kind === Kind.VARIABLE) this.conditions.add(value.name.value);
      },
    });
  }

  /** Undefined, before any resolver has run, for variables that graphql will refuse in its own words. */
  run(
    context: unknown,
    variables: Variables,
    execution: Execution,
  ): MaybePromise<ExecutionResult | ResultStream> | undefined {
    const { schema, operation, fragments } = this;
    const values = coerce(schema, operation, variables);
    const root = schema.getRootType(operation.operation);
    const answers = [...this.conditions].map((name) => values?.coerced[name]);
    if (!values || !root || answers.includes(null)) return undefined;

    const key = answers.join();
    let planned = this.plans.get(key);
    if (!planned) {
      const plan = new Plan(
        schema,
        this.document,
        new Map([...this.conditions].map((name, index) => [name, answers[index]])),
      );
      planned = { plan, roots: plan.fieldsOf(root, [operation.selectionSet]) };
      this.plans.set(key, planned);
    }
    const { plan, roots } = planned;
    // A query that is repeated is spared the copy of its node. Any other operation keeps graphql's root value.
    const isRepeated = operation.operation === 'query' && this.runs++ > 0;
    const shared: Shared = {
      schema,
      fragments,
      operation: isRepeated ? operation : Object.assign({ [EXECUTION]: execution }, operation),
      rootValue: isRepeated ? { [EXECUTION]: execution } : undefined,
      variableValues: values.variableValues,
    };
    const newMeter = (): Meter => new Meter(execution.responseBytes ?? Number.POSITIVE_INFINITY);
    const finish = (result: ExecutionResult): ExecutionResult => {
      this.trim();
      return withExtensions(result, execution);
    };
    const meter = newMeter();
    const run = new Run(plan, shared, context, meter);
    if (operation.operation !== 'subscription') {
      const result = run.result(roots);
      if (isPromise(result)) execution.onLeaving?.(() => (meter.stopped ??= clientLeft()));
      return after(result, finish);
    }
    const [field] = roots;
    if (!field?.definition.subscribe) return undefined;
    const answer = (event: unknown): MaybePromise<ExecutionResult> =>
      after(new Run(plan, { ...shared, rootValue: event }, context, newMeter()).result(roots, event), finish);
    return run.stream(field).then(
      (stream) => resultsOf(stream, answer),
      (error) => finish({ errors: [error] }),
    );
  }

  private trim(): void {
    let fields = 0;
    for (const { plan } of this.plans.values()) fields += plan.size;
    if (this.plans.size > MOST_PLANS || fields > MOST_FIELDS) this.plans.clear();
  }
}

/** graphql 16 hands resolvers the coerced values, and graphql 17 an object that holds them. */
function coerce(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: Variables,
): { variableValues: VariableValues; coerced: Variables } | undefined {
  const outcome: { coerced?: VariableValues & Variables; variableValues?: VariableValues & { coerced: Variables } } =
    getVariableValues(schema, variableDefinitions, variables, { maxErrors: 1 });
  const { coerced, variableValues } = outcome;
  if (variableValues) return { variableValues, coerced: variableValues.coerced };
  return coerced && { variableValues: coerced, coerced };
}

/** The coerced variables, in whichever form this version of graphql hands them to resolvers. */
type VariableValues = GraphQLResolveInfo['variableValues'];
