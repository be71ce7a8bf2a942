import SchemaBuilder from '@pothos/core';
import ScopeAuthPlugin from '@pothos/plugin-scope-auth';
import { tickets } from './data.js';

const builder = new SchemaBuilder({
  plugins: [ScopeAuthPlugin],
  defaultFieldNullability: false,
  scopeAuth: { authScopes: ({ user }) => ({ signedIn: Boolean(user) }) },
});

const Project = builder
  .objectRef('Project')
  .implement({ fields: (t) => ({ id: t.exposeID('id'), name: t.exposeString('name') }) });

const Ticket = builder.objectRef('Ticket').implement({
  fields: (t) => ({
    id: t.exposeID('id'),
    title: t.exposeString('title'),
    isOpen: t.exposeBoolean('isOpen'),
    project: t.expose('project', {
      type: Project,
      nullable: true,
      authScopes: (ticket, _args, { user }) => ticket.project.tenant === user.tenant,
      unauthorizedResolver: () => null,
    }),
  }),
});

// Scope auth cannot remove rows from a list, so these two filter by hand, which is also the fastest way.
builder.queryType({
  fields: (t) => ({
    tickets: t.field({
      type: [Ticket],
      authScopes: { signedIn: true },
      resolve: (_root, _args, { user }) => tickets.filter((ticket) => ticket.tenant === user.tenant),
    }),
    ticket: t.field({
      type: Ticket,
      nullable: true,
      args: { id: t.arg.id({ required: true }) },
      authScopes: { signedIn: true },
      resolve: (_root, { id }, { user }) => (tickets[id]?.tenant === user.tenant ? tickets[id] : null),
    }),
  }),
});

export default builder.toSchema();
