import { buildSchema, lexicographicSortSchema, printSchema } from 'graphql';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildFixture, dataOf } from '../support/api.js';

const schema = await buildFixture('star-wars');

test("a model gives the Star Wars schema of graphql.org's tutorial", () => {
  const character = 'id: ID! name: String! friends: [Character] appearsIn: [Episode]!';
  const expected = buildSchema(`
    type Query { hero(episode: Episode): Character droid(id: ID!): Droid search(text: String!): [SearchResult!]! }
    type Mutation { createReview(episode: Episode!, review: ReviewInput!): Review }
    enum Episode { NEWHOPE EMPIRE JEDI }
    enum LengthUnit { METER FOOT }
    interface Character { ${character} }
    type Human implements Character { ${character} starships: [Starship] totalCredits: Int }
    type Droid implements Character { ${character} primaryFunction: String }
    type Starship { id: ID! name: String! length(unit: LengthUnit = METER): Float }
    union SearchResult = Human | Droid | Starship
    type Review { stars: Int! commentary: String }
    input ReviewInput { stars: Int! commentary: String }`);
  assert.is(printSchema(lexicographicSortSchema(schema)), printSchema(lexicographicSortSchema(expected)));
});

test('and answers its kinds of operation', async () => {
  const source = `{
    hero { name friends { name } ... on Droid { primaryFunction } }
    search(text: "-") { __typename ... on Starship { length feet: length(unit: FOOT) } }
  }`;
  assert.equal(await dataOf(schema, source), {
    hero: { name: 'R2-D2', friends: [{ name: 'Luke Skywalker' }], primaryFunction: 'Astromech' },
    search: [{ __typename: 'Droid' }, { __typename: 'Starship', length: 12.5, feet: 41 }],
  });
  assert.equal(
    await dataOf(schema, 'mutation { createReview(episode: JEDI, review: { stars: 5 }) { stars commentary } }'),
    {
      createReview: { stars: 5, commentary: null },
    },
  );
});

test.run();
