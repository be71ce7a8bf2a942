// Made-up operations and variables, on a schema that misbehaves in every way: the server must answer as graphql does.

import {
  buildSchema,
  execute,
  GraphQLError,
  getNamedType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  parse,
  responsePathAsArray,
  subscribe,
  validate,
} from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { randomFrom } from '../leaks/random.js';
import { received } from '../support/api.js';
import { gather, post, socketClient, withServer } from '../support/servers.js';

const MEMBERS = `id: ID! flag: Boolean size: Int! stamp: Stamp next: Thing must: Thing! all: [Thing] each: [Thing!]! any: Either
  grid: [[Int!]] echo(where: Where, at: Stamp = "d", list: [Int] = [1], n: Int! = 2): String`;
const schema = buildSchema(`scalar Stamp
  input Where { and: [Where!] not: Where at: Stamp = "w" n: Int = 7 }
  interface Thing { ${MEMBERS} }
  type Plain implements Thing { ${MEMBERS} }
  type Resolved implements Thing { ${MEMBERS} }
  union Either = Plain | Resolved
  type Query { ${MEMBERS} }
  type Mutation { ${MEMBERS} }
  type Subscription { ${MEMBERS} }`);
Object.assign(schema.getType('Stamp'), {
  parseValue: (value) => ({ stamp: value }),
  parseLiteral: (node) => ({ stamp: node.value }),
});

const hash = (text) =>
  [...text].reduce((sum, character) => Math.imul(sum ^ character.charCodeAt(0), 16777619) >>> 1, 7);

/** The same for the same place, and now and then late, missing, unfit or failing. */
function valueAt(type, place) {
  const roll = hash(place) % 100;
  const fail = () => {
    throw new GraphQLError(`failed at ${place}`);
  };
  if (roll < 2) return null;
  if (roll < 3) return new GraphQLError(`returned at ${place}`);
  // A thenable, since graphql 16 may leave a promise's rejection unhandled.
  // biome-ignore lint/suspicious/noThenProperty: see above
  if (roll < 5) return { then: (proceed, refuse) => Promise.resolve().then(fail).then(proceed, refuse) };
  if (roll < 25) return Promise.resolve().then(() => valueAt(type, `${place}'`));
  const inner = isNonNullType(type) ? type.ofType : type;
  if (isListType(inner)) return Array.from({ length: roll % 4 }, (_, index) => valueAt(inner.ofType, place + index));
  if (isLeafType(inner)) return roll < 27 ? 'unfit' : inner.name === 'Boolean' ? roll > 60 : roll;
  const row = { __typename: roll % 2 ? 'Plain' : 'Resolved', place };
  for (const field of Object.values(schema.getType('Plain').getFields())) {
    const get = () => (hash(field.name + place) % 40 === 0 ? fail() : valueAt(field.type, place + field.name));
    Object.defineProperty(row, field.name, { get: field.name === 'echo' ? () => (args) => JSON.stringify(args) : get });
  }
  return row;
}

for (const type of ['Query', 'Mutation', 'Subscription', 'Resolved'].map((name) => schema.getType(name))) {
  for (const field of Object.values(type.getFields())) {
    field.resolve = (source, args, { calls }, info) => {
      calls.push({ path: responsePathAsArray(info.path).join('.'), isCompiled: info.rootValue !== undefined });
      return field.name === 'echo'
        ? JSON.stringify(args)
        : valueAt(field.type, (source?.place ?? info.path.key) + field.name);
    };
  }
}

for (const field of Object.values(schema.getSubscriptionType().getFields())) {
  field.subscribe = async function* (_source, _args, _context, { path }) {
    for (const event of [1, 2, 3]) yield { place: `${path.key}${event}` };
  };
}

function generate({ chance, pick, times }, kind = 'query') {
  const root = schema.getRootType(kind);
  const fragments = [];
  const declared = new Map();
  const use = (name, definition) => declared.set(name, definition) && `$${name}`;
  const condition = () =>
    chance(25)
      ? `@${pick(['skip', 'include'])}(if: ${pick([() => 'true', () => 'false', () => use('on', 'Boolean!'), () => use('off', 'Boolean = false')])()})`
      : '';
  const ARGUMENTS = [
    () => `where: ${use('where', 'Where')}`,
    () => `where: { and: [{ n: ${use('n', 'Int')} }, { not: ${use('filled', 'Where = { at: "v" }')} }] }`,
    () => `at: "literal", list: [${use('n', 'Int')}, 3]`,
    () => `at: ${use('at', 'Stamp = "default"')}, n: ${use('n', 'Int')}, list: 4`,
  ];
  const select = (type, depth) => {
    const parts = times(1, 4, () => {
      const on =
        type === root ? type : schema.getType(isObjectType(type) ? type.name : pick(['Plain', 'Resolved', 'Thing']));
      if (!type.getFields || (depth > 0 && chance(25))) {
        const body = `on ${on.name} %s ${select(on, depth - 1)}`;
        if (chance(50)) return `... ${body.replace('%s', condition())}`;
        return `...F${fragments.push(`fragment F${fragments.length} ${body.replace('%s', '')}`) - 1} ${condition()}`;
      }
      if (chance(10)) return pick(['__typename', '__proto__: __typename', 'constructor: __typename']);
      const field = pick(
        Object.values(type.getFields()).filter((each) => depth > 0 || isLeafType(getNamedType(each.type))),
      );
      const named = getNamedType(field.type);
      const index = pick([0, 1, 2, 3]);
      if (field.name === 'echo') return `echo${index}: echo(${ARGUMENTS[index]()}) ${condition()}`;
      return `${chance(40) ? `${field.name}_${index}: ` : ''}${field.name} ${condition()} ${isLeafType(named) ? '' : select(named, depth - 1)}`;
    });
    return `{ ${parts.join(' ')} }`;
  };
  const body =
    kind === 'subscription'
      ? `{ ${pick(['', 'a:', 'b:', 'c:'])} ${pick(['next', 'must', 'all', 'each'])} ${select(schema.getType('Thing'), 3)} }`
      : select(root, 4);
  const definitions = [...declared].map(([name, definition]) => `$${name}: ${definition}`).join(', ');
  const where = (depth) => ({
    n: pick([1, null, undefined]),
    ...(depth > 0 && { not: where(depth - 1), and: times(0, 2, () => where(depth - 1)) }),
  });
  const variables = () =>
    received({
      on: chance(50),
      off: pick([true, false, undefined, undefined, null]),
      n: pick([1, 5, null, undefined, undefined, chance(20) ? 'x' : 0]),
      at: pick(['sent', undefined]),
      where: pick([where(3), undefined]),
      filled: pick([where(1), undefined]),
    });
  return { query: `${kind} ${definitions && `(${definitions})`} ${body} ${fragments.join(' ')}`, variables };
}

test("each run of a made-up operation gives graphql's data, and calls each resolver once", async () => {
  const random = randomFrom(1);
  const counts = { compiled: 0, failing: 0, clean: 0 };
  let context = { calls: [] };
  await withServer(schema, { context: () => context }, async (url) => {
    for (let operation = 0; operation < 250; operation++) {
      const { query, variables: makeVariables } = generate(random);
      const document = parse(query);
      assert.equal(validate(schema, document), [], query);
      for (let run = 0; run < 4; run++) {
        const variables = makeVariables();
        const reference = { calls: [] };
        const expected = received(
          await execute({ schema, document, variableValues: variables, contextValue: reference }),
        );
        context = { calls: [] };
        const actual = await post(url, query, variables);
        const where = `${query}\n${JSON.stringify(variables)}`;
        assert.is(JSON.stringify(actual.data), JSON.stringify(expected.data), where);
        assert.is(actual.errors === undefined, expected.errors === undefined, where);
        const paths = context.calls.map(({ path }) => path);
        assert.is(new Set(paths).size, paths.length, where);
        if (!expected.errors) assert.equal(paths.sort(), reference.calls.map(({ path }) => path).sort(), where);
        counts.compiled += Number(context.calls.some(({ isCompiled }) => isCompiled));
        counts[expected.errors ? 'failing' : 'clean']++;
      }
    }
  });
  assert.ok(counts.compiled > 500 && counts.failing > 150 && counts.clean > 150, JSON.stringify(counts));
});

/** The root fields in the order of their calls. One that is left for another and met again appears twice. */
const turnsOf = ({ calls }) =>
  calls.map(({ path }) => path.split('.')[0]).filter((root, index, roots) => root !== roots[index - 1]);

test("a made-up mutation gives graphql's data, and runs its root fields in graphql's turns", async () => {
  const random = randomFrom(2);
  const counts = { failing: 0, clean: 0 };
  let context = { calls: [] };
  await withServer(schema, { context: () => context }, async (url) => {
    for (let operation = 0; operation < 200; operation++) {
      const { query, variables: makeVariables } = generate(random, 'mutation');
      const [variableValues, reference] = [makeVariables(), { calls: [] }];
      const expected = received(
        await execute({ schema, document: parse(query), variableValues, contextValue: reference }),
      );
      context = { calls: [] };
      const actual = await post(url, query, variableValues);
      assert.is(JSON.stringify(actual.data), JSON.stringify(expected.data), query);
      assert.is(actual.errors === undefined, expected.errors === undefined, query);
      const rootsOf = ({ calls }) => calls.map(({ path }) => path).filter((path) => !path.includes('.'));
      assert.equal(rootsOf(context), rootsOf(reference), query);
      if (!expected.errors) assert.equal(turnsOf(context), turnsOf(reference), query);
      counts[expected.errors ? 'failing' : 'clean']++;
    }
  });
  assert.ok(counts.failing > 25 && counts.clean > 25, JSON.stringify(counts));
});

test("each event of a made-up subscription gives graphql's data", async () => {
  const random = randomFrom(3);
  const counts = { failing: 0, clean: 0 };
  const outline = ({ data, errors }) => JSON.stringify([data, errors !== undefined]);
  await withServer(schema, { context: () => ({ calls: [] }) }, async (url) => {
    const client = socketClient(url);
    for (let operation = 0; operation < 150; operation++) {
      const { query, variables: makeVariables } = generate(random, 'subscription');
      const variableValues = makeVariables();
      const stream = await subscribe({ schema, document: parse(query), variableValues, contextValue: { calls: [] } });
      const expected = [];
      for await (const result of stream.errors ? [stream] : stream) expected.push(result);
      const actual = await gather(client, query, variableValues).ended;
      assert.equal(
        actual.map((result) => outline(result.ended ? { errors: result.ended } : result)),
        expected.map(outline),
        query,
      );
      for (const { errors } of expected) counts[errors ? 'failing' : 'clean']++;
    }
  });
  assert.ok(counts.failing > 25 && counts.clean > 25, JSON.stringify(counts));
});

test.run();
