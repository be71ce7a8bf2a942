import { Caller } from '../fixtures/plugged/model.js';
import { buildFixture } from './api.js';

/** Plugins change the resolvers of the schema that they are given, so each test has its own. */
export const plugged = () => buildFixture('plugged');

export const context = (details) =>
  new Caller(details.connectionParams?.token ?? details.headers.get('token') ?? 'ada', details);
