export { createHandler, type Handler } from './handler.js';
export type {
  ContextFunction,
  HandlerOptions,
  Limits,
  ModelOptions,
  OperationDetails,
  RequestDetails,
  ServeOptions,
} from './options.js';
export { useModel } from './plugins/model.js';
export { type Server, serve } from './serve.js';
