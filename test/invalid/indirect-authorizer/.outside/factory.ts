import { type Authorizer } from 'graphql-model-builder';

export const requireRole = (role: string) =>
  class implements Authorizer {
    allow = () => role === 'admin';
  };

export class Shared implements Authorizer {
  allow = () => false;
}
