// The invoicing example on a PostgreSQL server, used over HTTP with real tokens.
import { serve } from 'graphql-model-builder/server';
import * as assert from 'uvu/assert';
import { open } from '../../examples/invoicing/app.js';
import { context, tokenFor } from '../../examples/invoicing/tokens.js';
import { startPostgres } from '../support/postgres.js';
import { post } from '../support/servers.js';

export const { schema, database } = await open((await startPostgres()).url);
export const server = await serve(schema, { port: 0, context });

export async function user(email, organisation = '') {
  const headers = { authorization: `Bearer ${await tokenFor(email)}`, ...(organisation && { organisation }) };
  const send = (source) => post(server.url, source, undefined, headers);
  async function ask(source) {
    const { data, errors } = await send(source);
    assert.equal(errors, undefined, `${source}: ${JSON.stringify(errors)}`);
    return Object.values(data)[0];
  }
  return {
    headers,
    ask,
    /** The key of the row that a mutation gives. */
    write: async (field) => (await ask(`mutation { ${field} { id } }`)).id,
    /** The code of a mutation's error, or OK. */
    attempt: async (field) => (await send(`mutation { ${field} { id } }`)).errors?.[0].extensions.code ?? 'OK',
    refusal: async (source) => (await send(source)).errors?.[0].extensions.code,
  };
}

let founded = 0;

/** A new organisation with a member in each role, and a customer. */
export async function organisation() {
  const name = `firm${++founded}`;
  const id = await (await user(`admin@${name}`)).ask(`mutation { foundOrganisation(name: "${name}") }`);
  const admin = await user(`admin@${name}`, id);
  async function join(role) {
    const email = `new-${role}@${name}`;
    const invitation = await admin.write(`createInvitation(input: { email: "${email}", role: ${role} })`);
    assert.is(await (await user(email)).ask(`mutation { acceptInvitation(id: "${invitation}") }`), id);
    return user(email, id);
  }
  const [accountant, sales] = [await join('ACCOUNTANT'), await join('SALES')];
  const customer = await sales.write(`createCustomer(input: { name: "Harbour Bakery of ${name}", email: "a@b" })`);
  const draft = (price = '50', customerId = customer) => `createInvoice(input: { subject: "Roof", dueOn: "2026-01-31",
    customerId: "${customerId}", lines: { create: [{ description: "Tile", quantity: 2, unitPrice: "${price}" }] } })`;
  const sent = async (price?) => accountant.write(`sendInvoice(id: "${await sales.write(draft(price))}")`);
  return { id, name, admin, accountant, sales, customer, join, draft, sent };
}
