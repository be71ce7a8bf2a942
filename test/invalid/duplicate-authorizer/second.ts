import { AllowAll } from 'graphql-model-builder';

export class Second extends AllowAll {} // ! duplicate-authorizer beside Open
