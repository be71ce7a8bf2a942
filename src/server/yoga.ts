import type { DocumentNode, GraphQLSchema } from 'graphql';
import { createYoga, type YogaServerInstance } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { isObject } from '../../core/language/classes.js';
import type { PluginContext } from './exchange.js';
import { graphiqlOptions, renderGraphiQL } from './graphiql.js';
import type { Masking } from './masking.js';
import type { HandlerSettings } from './options.js';
import { around } from './plugins/model.js';

export type Yoga = YogaServerInstance<PluginContext, object>;

/** Yoga with our plugins and the user's, and with its defaults closed. */
export function yogaFor(schema: GraphQLSchema, settings: HandlerSettings, masking: Masking): Yoga {
  const { allowedOrigins } = settings;
  const log = (...parts: unknown[]): void => masking.logUnlessMasked(parts.find(isObject));
  return createYoga<PluginContext, object>({
    schema,
    graphqlEndpoint: settings.path,
    plugins: around(settings.plugins, settings, masking),
    cors:
      allowedOrigins.length > 0 &&
      (allowedOrigins.includes('*')
        ? { origin: '*', credentials: false }
        : { origin: [...allowedOrigins], credentials: true }),
    graphiql: graphiqlOptions(settings),
    renderGraphiQL,
    landingPage: false,
    parserAndValidationCache: {
      // Bounded in count and in the length of the texts, which the syntax trees grow with.
      documentCache: new LRUCache<string, DocumentNode>({
        max: 500,
        maxSize: 1_000_000,
        sizeCalculation: (_, text) => text.length + 1,
      }),
      errorCache: { get: () => undefined, set() {} },
    },
    logging: { debug() {}, info() {}, warn: log, error: log },
    maskedErrors: { maskError: (error) => masking.error(error) },
    // Our own code does these three. Yoga's health check would also answer a query string that ends like its path.
    healthCheckEndpoint: '\0',
    maxRequestBodySize: false,
    multipart: false,
    disposeOnProcessTerminate: false,
  });
}
