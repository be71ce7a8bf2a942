import { Trace } from '@apollo/usage-reporting-protobuf';
import { useApolloInlineTrace } from '@graphql-yoga/plugin-apollo-inline-trace';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture } from '../support/api.js';
import { post, withServer } from '../support/servers.js';

const schema = await buildFixture('federation', { federation: true });
const withTracing = (use) => withServer(schema, { plugins: [useApolloInlineTrace()] }, use);

const QUERY = 'query ($all: [_Any!]!) { _entities(representations: $all) { ... on Product { code: sku postage } } }';
const ask = (url, ids, headers = { 'apollo-federation-include-trace': 'ftv1' }) =>
  post(url, QUERY, { all: ids.map((id) => ({ __typename: 'Product', id, weight: 2 })) }, headers);

const traceOf = ({ extensions }) => Trace.decode(Buffer.from(extensions.ftv1, 'base64'));

const fieldsIn = (node, path = []) =>
  node.child.flatMap((child) => {
    const own = [...path, child.responseName || child.index];
    return [child.type ? `${own.join('.')}: ${child.parentType} ${child.type}` : [], fieldsIn(child, own)].flat();
  });

test('the first run and the repeated ones have the same federated trace', () =>
  withTracing(async (url) => {
    for (let run = 0; run < 4; run++) {
      const result = await ask(url, [2, 1]);
      assert.equal(result.data, { _entities: [null, { code: 'a', postage: 4 }] });
      const { root, durationNs } = traceOf(result);
      assert.ok(durationNs > 0);
      assert.equal(fieldsIn(root), [
        '_entities: Query [_Entity]!',
        '_entities.1.code: Product String',
        '_entities.1.postage: Product Float',
      ]);
    }
    assert.is((await ask(url, [1], {})).extensions, undefined);
  }));

test('an unexpected error is masked in the trace too', () =>
  withTracing(async (url) => {
    for (let run = 0; run < 3; run++) {
      const result = await ask(url, [13, 1]);
      const [entities] = traceOf(result).root.child;
      assert.equal(
        [result.errors, entities.error].map((errors) => errors.map(({ message }) => message)),
        [['Unexpected error.'], ['Unexpected error.']],
      );
      assert.not.match(Buffer.from(result.extensions.ftv1, 'base64').toString(), 'unlucky');
    }
  }));

test.run();
