// A walk through the tracker as two users: Ada is an admin of Acme, and Ben a reporter there.
import { type ExecutionResult, graphql, parse, subscribe } from 'graphql';
import { printSchema } from 'graphql-model-builder';
import { App } from './app.js';

const app = await App.start();
const { schema } = app;
const ada = { name: 'Ada', contextValue: await app.contextFor('ada-token') };
const ben = { name: 'Ben', contextValue: await app.contextFor('ben-token') };
type Caller = typeof ada;

function show({ name }: Caller, { data, errors }: ExecutionResult): void {
  console.log(`${name}: ${errors ? `refused with ${errors[0].extensions.code}` : JSON.stringify(data)}`);
}

async function askBoth(title: string, source: string): Promise<void> {
  console.log(`\n# ${title}\n${source}`);
  for (const caller of [ada, ben]) show(caller, await graphql({ schema, source, ...caller }));
}

async function listen(caller: Caller, source: string): Promise<AsyncGenerator<ExecutionResult>> {
  const stream = await subscribe({ schema, document: parse(source), ...caller });
  if (Symbol.asyncIterator in stream) return stream;
  throw new Error(`${caller.name} could not subscribe: ${JSON.stringify(stream.errors)}`);
}

console.log(`# The schema\n${printSchema(schema)}`);
await askBoth(
  'The same query: a restriction hides the private tickets of others',
  '{ tickets(organisation: "acme") { edges { node { title } } } }',
);
await askBoth(
  'A denied call: the admin folder refuses Ben',
  '{ memberships(organisation: "acme") { nodes { userId role } } }',
);

await askBoth(
  'A denied write: to Ben, the private ticket of another does not exist',
  'mutation { updateTicket(organisation: "acme", id: 2, input: { title: "Rotate the keys" }) { title } }',
);

const changes = 'subscription { ticketChanged(organisation: "acme") { kind node { title } } }';
console.log(`\n# A subscription: Ada opens a private ticket, then a public one\n${changes}`);
const [toAda, toBen] = [await listen(ada, changes), await listen(ben, changes)];
const source = 'mutation ($ticket: CreateTicketInput!) { createTicket(organisation: "acme", input: $ticket) { id } }';
for (const ticket of [{ title: 'Renew the lease', isPrivate: true }, { title: 'Team lunch' }]) {
  await graphql({ schema, source, variableValues: { ticket }, ...ada });
}
show(ada, (await toAda.next()).value);
show(ada, (await toAda.next()).value);
show(ben, (await toBen.next()).value);

await Promise.all([toAda.return(undefined), toBen.return(undefined)]);
await app.stop();
