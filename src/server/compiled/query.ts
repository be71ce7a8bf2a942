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
import { after } from '../../../core/language/maybe-async.js';
import type { ResponseExtensions } from '../../../core/request/response-extensions.js';
import { EXTENSIONS, withExtensions } from '../../../core/request/response-extensions.js';
import { fragmentsOf } from '../fragments.js';
import type { FieldPlan } from './plan.js';
import { conditionIn, Plan } from './plan.js';
import { Run } from './run.js';

export type Variables = Readonly<Record<string, unknown>>;

/** How many plans, and planned fields in all of them, one query may keep. */
const MOST_PLANS = 16;
const MOST_FIELDS = 2000;

/** A query with the plans that its runs have made. Variables, defaults and arguments are coerced by graphql alone. */
export class CompiledQuery {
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
  run(context: unknown, variables: Variables): MaybePromise<ExecutionResult> | undefined {
    const { schema, operation, fragments } = this;
    const values = coerce(schema, operation, variables);
    const root = schema.getQueryType();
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
    const added: ResponseExtensions = new Map();
    const shared = {
      schema,
      fragments,
      operation,
      rootValue: { [EXTENSIONS]: added },
      variableValues: values.variableValues,
    };
    return after(new Run(planned.plan, shared, context).result(planned.roots), (result) => {
      this.trim();
      return withExtensions(result, added);
    });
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
