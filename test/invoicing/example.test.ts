import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkout, cli, outputOf, start } from '../support/projects.js';
import { post, until } from '../support/servers.js';

const folder = join(checkout, 'examples/invoicing');

test('it starts on the embedded database, and the dashboard that it prints answers', async () => {
  const { child, output, ended } = start(
    process.execPath,
    ['--import', 'tsx', 'examples/invoicing/serve.ts'],
    checkout,
    {
      PORT: '0',
      DATABASE_URL: '',
    },
  );
  try {
    await until(() => output.stdout.includes('outstanding') || child.exitCode !== null, 120_000);
    const [, url, headers, query] =
      /is at (\S+),.*?(\{.*?\}).*?dashboard:(.*)/s.exec(output.stdout) ?? assert.unreachable(output.stderr);
    const { data } = await post(url, query, undefined, JSON.parse(headers));
    assert.equal(data.outstanding, { sum: { owed: '1350.00' } });
    assert.equal(
      data.bestCustomers.map(({ key }) => key.customer.name),
      ['Mill Gallery', 'Hill School', 'Harbour Bakery'],
    );
    assert.equal(
      data.monthlyRevenue.map(({ sum }) => sum.amount),
      ['450.00', '450.00', '450.00'],
    );
  } finally {
    child.kill();
  }
  assert.is((await ended).status, 0);
});

test('its migrations lack nothing of its model', async () => {
  assert.match(await outputOf(cli(folder, 'migrate', 'new', 'model', '--check')), 'Nothing is missing');
});

test('it leaves the rule only where there is no member yet, for the audit trail, and to list the work of the night', () => {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const having = (pattern) => files.filter((name) => pattern.test(readFileSync(join(folder, name), 'utf8'))).sort();
  assert.equal(having(/\.sql\b/), []);
  assert.equal(having(/\.unrestricted\(/), [
    'model/account.ts',
    'model/books/audit.ts',
    'model/books/members.ts',
    'nightly.ts',
  ]);
});

test.run();
