import { isObject } from '../language/classes.js';

/**
 * Plugins know an operation by Yoga's context, so resolvers must be called with that. The model's own context value rides
 * on it under this key, and so keeps its class and its `#private` members.
 */
export const CARRIED: unique symbol = Symbol.for('graphql-model-builder.context');

export function modelContextOf(context: unknown): unknown {
  return isObject(context) && CARRIED in context ? context[CARRIED] : context;
}
