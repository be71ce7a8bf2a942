// Builds made-up models from their sources, and compares what each executor answers with what the oracle expects.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { execute, parse, subscribe, validate } from 'graphql';
import { compileQuery } from 'graphql-jit';
import { SchemaBuilder } from 'graphql-model-builder';
import { from } from 'rxjs';
import { project } from '../support/projects.js';
import { generateEntered } from './entrances.js';
import { generateData, materialise } from './generate-data.js';
import { generateModel, guardArgumentsAndReplace, restrictMembers } from './generate-model.js';
import { generateOperation } from './generate-operation.js';
import { expectedOf } from './oracle.js';
import { randomFrom } from './random.js';
import { sourcesOf } from './write-sources.js';

const USERS = ['ada', 'ben', 'cy', 'di'];

/** An error may say nothing but these, so none can hold a part of a row. */
const HARMLESS =
  /^(?:Forbidden|guard broke|no role|This __typename is no entity [^#]*|The type of this \w+ is unknown\. [^#]*|Cannot return null for non-nullable field [^#]*)$/;

function executorsFor(schema, { operation, text, variables }) {
  const document = parse(text);
  const [invalid] = validate(schema, document);
  if (invalid) throw new Error(`The generator made an invalid operation: ${invalid}\n${text}`);
  const compiled = compileQuery(schema, document);
  const isSubscription = operation === 'subscription';
  return {
    graphql: (contextValue) =>
      (isSubscription ? subscribe : execute)({ schema, document, contextValue, variableValues: variables }),
    'graphql-jit': (contextValue) =>
      compiled[isSubscription ? 'subscribe' : 'query'](undefined, contextValue, variables),
  };
}

async function responsesOf(run) {
  const responses = [];
  try {
    const outcome = await run();
    for await (const { data, errors = [] } of Symbol.asyncIterator in outcome ? outcome : [outcome]) {
      const harmful = errors.find(({ message }) => !HARMLESS.test(message));
      responses.push({
        data: data && JSON.parse(JSON.stringify(data)),
        hasErrors: harmful?.message ?? errors.length > 0,
      });
    }
  } catch (error) {
    responses.push(error.extensions?.code ?? error.message);
  }
  return responses;
}

function contextFor({ model, data, objects, classes }, operation, user, revokedAfter) {
  const calls = [];
  const subscribed = operation.operation === 'subscription' && operation.selections[0].field;
  let asked = 0;
  return {
    user,
    calls,
    visit: new classes.Visit(),
    load: objects.load,
    // Only the subscription's own authorizer counts, which is asked on subscribing and then for each event.
    isRevoked: (env) => env.info.fieldName === subscribed.name && asked++ > revokedAfter,
    call(name, tenant) {
      calls.push(`${name} ${tenant}`);
      const { type, isAsync } = model.roots.find((root) => root.name === name);
      if (!subscribed) return objects.live(type, data.results[name][tenant]);
      const events = data.results[name][tenant].map((event) => objects.live(type, event));
      return isAsync ? iterate(events) : from(events);
    },
  };
}

async function* iterate(events) {
  yield* events;
}

/** Checks one model, and throws at the first difference. Each run of an operation by one user counts in `tally`. */
export async function checkModel(seed, operations, tally) {
  const random = randomFrom(seed);
  const model = generateModel(random, randomFrom(seed + 1_000_000));
  const apart = randomFrom(seed + 2_000_000);
  model.entered = generateEntered(model, apart);
  restrictMembers(model, randomFrom(seed + 3_000_000));
  const style = randomFrom(seed + 4_000_000);
  guardArgumentsAndReplace(model, style);
  const root = project(sourcesOf(model));
  const schema = await SchemaBuilder.build(join(root, 'model'), { federation: true, onWarning() {} });
  const data = generateData(model, random, apart);
  const classes = await import(join(root, 'classes.ts'));
  const world = { model, data, classes, objects: materialise(data, classes) };
  const hidden = Object.values(schema.getTypeMap()).filter((type) =>
    ['data', 'key'].some((name) => type.getFields?.()[name] ?? type.getValue?.(name)),
  );
  if (hidden.length > 0) throw new Error(`Seed ${seed}: hidden members are fields of ${hidden}.`);

  for (let done = 0; done < operations * 1.25; done += 2) {
    // Two operations at once, each by every user and on both executors. The last ones ask by key.
    const isByKey = done >= operations;
    const next = () =>
      isByKey ? generateOperation(model, apart, style, data) : generateOperation(model, random, style);
    const runs = [next(), next()].flatMap((operation) => {
      const executors = Object.entries(executorsFor(schema, operation));
      return USERS.flatMap((user) => {
        const revokedAfter = random.below(7);
        const expected = expectedOf(model, data, operation, user, revokedAfter, tally);
        return executors.map(async ([executor, run]) => {
          const context = contextFor(world, operation, user, revokedAfter);
          const actual = { responses: await responsesOf(() => run(context)), calls: context.calls.sort() };
          tally[isByKey ? 'byKey' : 'operations']++;
          if (isDeepStrictEqual(actual, expected)) return;
          const [got, wanted] = [actual, expected].map((each) => JSON.stringify(each));
          throw new Error(
            `Seed ${seed}, as ${user}, under ${executor}:\n${operation.text}\ngot      ${got}\nexpected ${wanted}`,
          );
        });
      });
    });
    await Promise.all(runs);
  }
  rmSync(root, { recursive: true });
}

export const newTally = () => ({ operations: 0, byKey: 0, denied: 0, shown: 0 });
