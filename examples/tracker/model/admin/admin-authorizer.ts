import type { Authorizer, DataFetchingEnvironment } from 'graphql-model-builder';
import { findMembership, Role } from '../membership.js';

/** Admits the admins of the organisation that the field names. */
export class AdminAuthorizer implements Authorizer {
  async allow(env: DataFetchingEnvironment): Promise<boolean> {
    return (await findMembership(env))?.role === Role.ADMIN;
  }
}
