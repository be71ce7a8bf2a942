import { GraphQLSchema, specifiedDirectives } from 'graphql';
import type { Diagnostics } from '../../core/diagnostics/diagnostics.js';
import { problems } from '../../core/diagnostics/problems.js';
import { isObject } from '../../core/language/classes.js';
import { LinkedModel } from '../../core/model/linked-model.js';
import type { LoadedModel } from '../../core/model/model.js';
import { IS_READY } from '../../core/request/readiness.js';
import { attachAstNodes } from '../../directives/ast-nodes.js';
import { findScalars } from '../../scalars/named.js';
import type { BuildOptions } from '../options.js';
import { batchingFor } from '../resolve/calls/batches.js';
import { servingOf } from '../resolve/databases.js';
import { Runtime } from '../resolve/runtime.js';
import { admitJobs } from '../resolve/transactions.js';
import { databaseUsers } from './database-users.js';
import { checkStrictness } from './strictness.js';
import { SchemaTypes } from './types.js';
import { BASE, checkRootNames, checkSchema, checkValues, placesIn } from './validate.js';

export interface Assembly {
  readonly schema: GraphQLSchema;
  readonly runtime: Runtime;
}

/** Makes the schema. It runs on a model with problems too, to find the rest, and then throws them all. */
export async function assemble(
  loaded: LoadedModel,
  options: BuildOptions,
  diagnostics: Diagnostics,
  isInspection = false,
): Promise<Assembly> {
  const federation = (options.federation ?? false) !== false ? await import('../federation/subgraph.js') : undefined;
  const model = federation?.asSubgraph(loaded.model, options.federation, diagnostics) ?? loaded.model;
  const runtime = new Runtime(new LinkedModel({ ...loaded, model }), options, await batchingFor(model));
  const [needing] = options.database || isInspection ? [] : databaseUsers(model);
  if (needing) diagnostics.report(needing.at, problems['missing-database'](needing.name));
  await runtime.start(diagnostics);
  const types = new SchemaTypes(runtime, await findScalars(model, options.scalars ?? [], diagnostics));

  const [query, mutation, subscription] = [types.root('query'), types.root('mutation'), types.root('subscription')];
  const schema = new GraphQLSchema({
    query,
    mutation,
    subscription,
    types: [query ?? [], mutation ?? [], subscription ?? [], types.named].flat(),
    directives: [
      ...specifiedDirectives,
      ...runtime.directives.defined.map((directive) => types.directive(directive)),
      ...(federation?.federationDirectives() ?? []),
    ],
    extensions: runtime.directives.extensionsFor(
      model.schemaDirectives,
      federation?.linksFor(runtime.directives.defined),
    ),
  });
  checkValues(schema, types, runtime, diagnostics);
  checkSchema(schema, () => placesIn(model), diagnostics);
  if (!query && model.entrances) diagnostics.report(BASE, problems['no-query']());
  checkRootNames(model, options.roots, diagnostics);
  checkStrictness(model, runtime.book, options, diagnostics);
  const isRenamed =
    options.naming !== undefined ||
    options.roots !== undefined ||
    (isObject(options.federation) && options.federation.prefix !== undefined);
  const shown = isRenamed ? (await import('./naming/renamed.js')).renamed(schema, model, options, diagnostics) : schema;
  diagnostics.conclude(options.onWarning);
  if (model.directives.length > 0 || federation) attachAstNodes(shown);
  runtime.service = federation && { sdl: federation.printSubgraph(shown) };
  admitJobs(shown, runtime);
  const database = servingOf(options.database);
  if (database) Object.defineProperty(shown, IS_READY, { value: () => database.isReady() });
  return { schema: shown, runtime };
}
