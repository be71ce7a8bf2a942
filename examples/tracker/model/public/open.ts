import { AllowAll } from 'graphql-model-builder';

/** This folder is public on purpose. */
export class Open extends AllowAll {}
