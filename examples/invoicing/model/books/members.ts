import type { Authorizer, DataFetchingEnvironment } from 'graphql-model-builder';
import { Database } from 'graphql-model-builder/database';
import { Caller } from '../caller.js';
import { Member } from './organisation.js';
import { Seat } from './rules.js';

/** Admits the members of the organisation that the caller has chosen, and tells the rules who they are there. */
export class Members implements Authorizer {
  async allow(env: DataFetchingEnvironment) {
    const { email, organisationId } = env.get(Caller);
    if (email === undefined || organisationId === undefined) return false;
    const [member] = await env.get(Database).unrestricted(Member).find({ where: { organisationId, email } });
    if (member) env.provide(new Seat(member.organisationId, member.email, member.role));
    return member !== undefined;
  }
}
