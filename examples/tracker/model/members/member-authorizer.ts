import type { Authorizer, DataFetchingEnvironment } from 'graphql-model-builder';
import { findMembership } from '../membership.js';

/** Admits the members of the organisation that the field names, and provides their membership. */
export class MemberAuthorizer implements Authorizer {
  async allow(env: DataFetchingEnvironment): Promise<boolean> {
    const membership = await findMembership(env);
    if (membership) env.provide(membership);
    return membership !== undefined;
  }
}
