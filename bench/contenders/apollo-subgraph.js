import { buildSubgraphSchema } from '@apollo/subgraph';
import DataLoader from 'dataloader';
import { GraphQLError, parse } from 'graphql';
import { loadTickets } from './subgraph-data.js';

export { loads } from './subgraph-data.js';

const typeDefs = parse(`
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
  type Ticket @key(fields: "id tenant") { id: ID! tenant: ID! title: String! owner: String! isPrivate: Boolean! }
`);

async function __resolveReference({ id, tenant }, context) {
  const { user } = context;
  if (user.tenant !== tenant) throw new GraphQLError('Forbidden');
  context.tickets ??= new DataLoader(async (ids) => loadTickets(ids));
  const row = await context.tickets.load(id);
  return row?.tenant === tenant && (!row.isPrivate || row.owner === user.name) ? row : null;
}

export default buildSubgraphSchema({ typeDefs, resolvers: { Ticket: { __resolveReference } } });
