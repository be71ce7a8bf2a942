import { chromium } from 'playwright-core';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout, start } from '../support/projects.js';
import { needing, post, until } from '../support/servers.js';

const [executablePath, withBrowser] = needing('chromium', test);

/** Runs `use` against the example, started by the script behind `npm start`. */
async function withTracker(use) {
  const { child, output, ended } = start(process.execPath, ['--import', 'tsx', 'examples/tracker/serve.ts'], checkout, {
    PORT: '0',
    REDIS_URL: '',
  });
  try {
    await until(() => output.stdout.includes('Cy is refused') || child.exitCode !== null);
    await use(/http:[^,]+/.exec(output.stdout)?.[0] ?? assert.unreachable(output.stderr), output.stdout);
  } finally {
    child.kill();
    await ended;
  }
}

test('the example prints its URL, tokens and a query, and those work', () =>
  withTracker(async (url, printed) => {
    const query = printed.slice(printed.indexOf('{'));
    const answers = await Promise.all(
      printed.match(/\w+-token/g).map((token) => post(url, query, {}, { authorization: `Bearer ${token}` })),
    );
    assert.equal(
      answers.map(({ data, errors }) => data?.tickets.edges.length ?? errors[0].extensions.code),
      [3, 2, 'FORBIDDEN'],
    );
  }));

// With SCREENSHOT set to a path, this also takes the picture in the README.
withBrowser('GraphiQL needs no network to run a query and to receive an event', () =>
  withTracker(async (url) => {
    const args = [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ];
    const browser = await chromium.launch({ executablePath, args });
    try {
      const page = await browser.newPage({ viewport: { width: 1100, height: 620 } });
      const outside = [];
      await page.route(
        (address) => address.protocol.startsWith('http') && address.origin !== new URL(url).origin,
        (route) => outside.push(route.request().url()) && route.abort(),
      );
      const result = async () => (await page.locator('.result-window').innerText()).replace(/\s+/g, ' ');
      await page.goto(url);
      await page.locator('.graphiql-query-editor').getByText('organisation').waitFor();
      await page.click('.graphiql-execute-button');
      await until(async () => (await result()).includes('The export button does nothing'));
      assert.not.match(await result(), 'signing keys');
      if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

      await page.evaluate(() => localStorage.clear());
      await page.goto(
        `${url}?query=${encodeURIComponent('subscription { ticketChanged(organisation: "acme") { node { title } } }')}`,
      );
      await page.locator('.graphiql-query-editor').getByText('ticketChanged').waitFor();
      const subscribed = page.waitForResponse((response) => response.headers()['content-type'] === 'text/event-stream');
      await page.click('.graphiql-execute-button');
      await subscribed;
      await post(
        url,
        'mutation { createTicket(organisation: "acme", input: { title: "Live" }) { id } }',
        {},
        { authorization: 'Bearer ada-token' },
      );
      await until(async () => (await result()).includes('"Live"'));
      assert.equal(outside, []);
    } finally {
      await browser.close();
    }
  }),
);

test.run();
