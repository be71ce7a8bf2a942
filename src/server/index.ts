export type { ContextFunction, Limits, RequestDetails, ServeOptions } from './options.js';
export { type Server, serve } from './serve.js';
