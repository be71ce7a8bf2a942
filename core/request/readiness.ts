/** The key of a schema's function that tells whether its database answers, and has all that the model needs. */
export const IS_READY = Symbol.for('graphql-model-builder.isReady');
