export { AllowAll, type Authorizer } from '../authorizer/authorizer.js';
export { type Diagnostic, ModelError } from '../core/diagnostics/diagnostics.js';
export type { DiagnosticCode } from '../core/diagnostics/problems.js';
export type { Instantiate } from '../core/language/instances.js';
export type { BareOrCalled, OnAny, OnClass, OnMember } from '../core/marks/decorator.js';
export type { DataFetchingEnvironment } from '../core/request/data-fetching-environment.js';
export { type Connection, type ConnectionParts, connection, paginate } from '../core/values/connections.js';
export { fromGlobalId, type GlobalId, toGlobalId } from '../core/values/global-ids.js';
export type { Int } from '../core/values/integers.js';
export type { PageArgs } from '../core/values/page-args.js';
export { type Ref, ref } from '../core/values/references.js';
export type { Where } from '../core/values/where.js';
export type { Wrap } from '../directives/chain.js';
export {
  Directive,
  type DirectiveDecorator,
  type DirectiveOptions,
  type SchemaConfiguration,
} from '../directives/directive.js';
export { printSchema } from '../directives/print-schema.js';
export {
  type DataFetcher,
  DataFetcherWrapper,
  type DecoratorWith,
  type DirectiveCaller,
  type NeedsOptions,
  type NoOptions,
} from '../directives/wrapper.js';
export type { Denial } from '../restrict/denials.js';
export {
  Anyone,
  Restrict,
  type RestrictOptions,
  type RestrictType,
  type RestrictTypeFactory,
} from '../restrict/restrict.js';
export { type ConditionRestriction, where } from '../restrict/where.js';
export { Scalar, type ScalarFor, type ScalarOptions } from '../scalars/scalar.js';
export type { Decimal, ID, Json, LocalDate, Optional } from '../scalars/types.js';
export { Arg } from './decorators/arg.js';
export { Context, type ContextOptions } from './decorators/context.js';
export { Entity, type EntityOptions, SchemaOption } from './decorators/entity.js';
export { Converter, Loader, type LoaderOptions } from './decorators/fetching.js';
export { Field, type FieldOptions, GraphQLIgnore, GraphQLName, Id, InputIgnore } from './decorators/members.js';
export { Mutation, Query, Subscription, type SubscriptionOptions } from './decorators/operations.js';
export { RelayNode, type RelayNodeOptions } from './decorators/relay-node.js';
export { Row, type RowClass } from './decorators/row.js';
export { Validate } from './decorators/validate.js';
export type { BuildOptions, NameContext, Naming, RootNames } from './options.js';
export { execute } from './resolve/execute.js';
export type { ValidationIssue } from './resolve/inputs/validation.js';
export { SchemaBuilder } from './schema-builder.js';
export type { ModelIndex } from './stored/format.js';
