import { type Authorizer } from 'graphql-model-builder';
import { requireRole } from '../.outside/factory.js';

export const Admins = requireRole('admin'); // ! indirect-authorizer Admins
export const guard: Authorizer = { allow: () => false }; // ! indirect-authorizer guard
export default { allow: () => false } satisfies Authorizer; // ! indirect-authorizer default
