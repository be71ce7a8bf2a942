// Serves the invoicing example. PORT chooses the port, DATABASE_URL a PostgreSQL server, and TOKEN_SECRET the key of its tokens.
import { serve } from 'graphql-model-builder/server';
import { open } from './app.js';
import { remind } from './nightly.js';
import { seed } from './seed.js';
import { context, tokenFor } from './tokens.js';

const DASHBOARD = `{
  monthlyRevenue: paymentsGrouped(by: [{ paidAt: MONTH }], timeZone: "Europe/Oslo") {
    key { paidAt }
    sum { amount }
  }
  bestCustomers: invoicesGrouped(by: [{ customerId: VALUE }], where: { number: { isNull: false } }, orderBy: [{ sum: { total: DESC } }], first: 5) {
    key { customer { name } }
    sum { total }
  }
  outstanding: balancesAggregate { sum { owed } }
}`;

const { schema, database } = await open(process.env.DATABASE_URL || 'memory:');
const headers = {
  authorization: `Bearer ${await tokenFor('ada@example.com')}`,
  organisation: await seed(schema, 'ada@example.com'),
};
const { url, close } = await serve(schema, {
  port: Number(process.env.PORT ?? 4000),
  context,
  graphiql: { defaultQuery: DASHBOARD, headers },
});

await remind(schema, database);
setInterval(() => remind(schema, database).catch(console.error), 24 * 60 * 60 * 1000);

for (const signal of ['SIGTERM', 'SIGINT'])
  process.once(signal, async () => {
    await close();
    await database.close();
    process.exit(0);
  });

console.log(`The invoicing example is at ${url}, with GraphiQL for a browser. Send these headers:
${JSON.stringify(headers, null, 2)}

This is its dashboard:
${DASHBOARD}`);
