import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ShoutCaller } from '../fixtures/wrappers/wrapped.js';
import { buildFixture, dataOf, run } from '../support/api.js';

const schema = await buildFixture('wrappers');

test("the top decorator is outermost, and a class's go outside a member's, root fields included", async () => {
  const { root, parents } = await dataOf(schema, '{ root parents { plain property computed method } }');
  assert.is(root, 'outer(inner(root))');
  assert.equal(parents[0], {
    plain: 'outer(inner(plain))',
    property: 'outer(inner(top(bottom(property))))',
    computed: 'outer(inner(getter(computed)))',
    method: 'outer(inner(parent(parent)))',
  });
});

test('subclasses and overrides keep them', async () => {
  assert.equal(await dataOf(schema, '{ childRoot child { added method } }'), {
    childRoot: 'outer(inner(child(childRoot)))',
    child: { added: 'outer(inner(child(added)))', method: 'outer(inner(child(parent(override(child)))))' },
  });
});

test('a subclass that is shown as its parent keeps the wrappers that it adds, and hides what it ignores', async () => {
  const { parents } = await dataOf(schema, '{ parents { plain secret } }');
  const child = { plain: 'outer(inner(child(plain)))', secret: null };
  assert.equal(parents, [{ plain: 'outer(inner(plain))', secret: 'outer(inner(secret))' }, child, child]);
});

test('a subclass keeps its guards below a class that has no decorator', async () => {
  assert.equal(await dataOf(schema, '{ tops { text secret } bareTexts { text } }'), {
    tops: [
      { text: 'text', secret: 'secret' },
      { text: 'second(text)', secret: 'second(secret)' },
      { text: 'second(last(text))', secret: null },
    ],
    bareTexts: [{ text: 'text' }, { text: 'dressed(text)' }],
  });
});

test('an explicit subclass that is shown as its parent hides what it does not list', async () => {
  assert.equal(await dataOf(schema, '{ explicit { text secret } }'), { explicit: { text: 'listed', secret: null } });
  assert.equal(await dataOf(schema, '{ wider { added } }'), { wider: { added: 'added' } });
});

test("a __typename that is a class's name, and no type's, brings that class's guards", async () => {
  const query = '{ tagged(typenames: ["Denied", "Original", "Renamed", "Last", "Unheard"]) { text secret } }';
  assert.equal((await dataOf(schema, query)).tagged, [
    { text: 'second(last(Last))', secret: null },
    { text: 'Unheard', secret: 'secret' },
  ]);
});

test("a wrapper on an interface's member runs for its implementers", async () => {
  assert.equal(await dataOf(schema, '{ named { name } }'), { named: { name: 'name!' } });
});

test('a caller class works bare and called, and is made once by instantiate', async () => {
  let made = 0;
  const other = await buildFixture('wrappers', {
    instantiate: (type) => (type === ShoutCaller ? new ShoutCaller(`#${++made}`) : new type()),
  });
  assert.equal(await dataOf(other, '{ called named { name } }'), { called: 'called#1', named: { name: 'name#1' } });
});

test('withArgs changes what the method receives', async () => {
  assert.equal(await dataOf(schema, '{ ten(limit: 99) three(limit: 99) }'), { ten: 10, three: 3 });
});

test('a copy of the environment is refused with the remedy', async () => {
  assert.match((await run(schema, '{ forged }')).errors[0].message, 'fetcher(env.withArgs(args))');
});

test('options.wrap runs around every method, the first outermost, and around nothing else', async () => {
  const trace = [];
  const tracer = (name) => async (env, fetcher) => {
    const value = await fetcher(env);
    trace.push(`${name} ${env.info.fieldName}${typeof value === 'string' ? ` ${value}` : ''}`);
    return value;
  };
  const traced = await buildFixture('wrappers', { wrap: [tracer('first'), tracer('second')] });
  await dataOf(traced, '{ named { ... on Pet { age kind sound } } }');
  await dataOf(traced, '{ root }');
  assert.equal(trace, [
    'second named',
    'first named',
    'second sound sound',
    'first sound sound',
    'second root outer(inner(root))',
    'first root outer(inner(root))',
  ]);
});

test.run();
