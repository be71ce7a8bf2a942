import { type GraphQLSchema, graphql } from 'graphql';
import { Caller } from './model/caller.js';

/** Gives this user an organisation with three months of invoices, through the API, unless they have one. It gives its key. */
export async function seed(schema: GraphQLSchema, email: string): Promise<string> {
  let organisationId: string | undefined;
  async function ask<T>(source: string): Promise<T> {
    const { data, errors } = await graphql({ schema, source, contextValue: new Caller(email, organisationId) });
    if (errors) throw errors[0];
    // Each operation here has one root field.
    return Object.values(data ?? {})[0] as T;
  }
  const idOf = async (field: string): Promise<string> => (await ask<{ id: string }>(`mutation { ${field} { id } }`)).id;

  [organisationId] = await ask<string[]>('{ myOrganisations }');
  if (organisationId) return organisationId;
  organisationId = await ask<string>('mutation { foundOrganisation(name: "Acme Roofing") }');
  const productId = await idOf('upsertProduct(input: { sku: "TILE", name: "Roof tile", price: "4.50", cost: "2.10" })');
  for (const [place, name] of ['Harbour Bakery', 'Hill School', 'Mill Gallery'].entries()) {
    const customerId = await idOf(`createCustomer(input: { name: "${name}", email: "office${place}@example.com" })`);
    const line = `{ productId: "${productId}", description: "Roof tile", quantity: ${100 * (place + 1)}, unitPrice: "4.50" }`;
    const id = await idOf(
      `createInvoice(input: { subject: "New roof", customerId: "${customerId}", dueOn: "2026-0${place + 1}-28", lines: { create: [${line}] } })`,
    );
    await idOf(`sendInvoice(id: "${id}")`);
    await idOf(
      `createPayment(input: { invoiceId: "${id}", amount: "450", paidAt: "2026-0${place + 1}-20T12:00:00Z" })`,
    );
  }
  return organisationId;
}
