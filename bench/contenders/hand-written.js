import {
  GraphQLBoolean,
  GraphQLError,
  GraphQLID,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLSchema,
  GraphQLString,
} from 'graphql';
import { tickets } from './data.js';

const required = (type) => new GraphQLNonNull(type);
const visible = (row, { user }) => (row?.tenant === user.tenant ? row : null);

function admit({ user }) {
  if (!user) throw new GraphQLError('Forbidden');
}

const Project = new GraphQLObjectType({
  name: 'Project',
  fields: { id: { type: required(GraphQLID) }, name: { type: required(GraphQLString) } },
});

const Ticket = new GraphQLObjectType({
  name: 'Ticket',
  fields: {
    id: { type: required(GraphQLID) },
    title: { type: required(GraphQLString) },
    isOpen: { type: required(GraphQLBoolean) },
    project: { type: Project, resolve: (ticket, _args, context) => visible(ticket.project, context) },
  },
});

const fields = {
  tickets: {
    type: required(new GraphQLList(required(Ticket))),
    resolve(_root, _args, context) {
      admit(context);
      return tickets.filter((ticket) => ticket.tenant === context.user.tenant);
    },
  },
  ticket: {
    type: Ticket,
    args: { id: { type: required(GraphQLID) } },
    resolve(_root, { id }, context) {
      admit(context);
      return visible(tickets[id], context);
    },
  },
};

export default new GraphQLSchema({ query: new GraphQLObjectType({ name: 'Query', fields }) });
