import DataLoader from 'dataloader';
import { buildSchema as drizzleSchema } from 'drizzle-graphql';
import { relations } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { integer, numeric, pgTable, text } from 'drizzle-orm/pg-core';
import { buildSchema } from 'graphql';

/** graphql-js with a DataLoader for each relation. */
export function withDataLoader(pool) {
  const schema =
    buildSchema(`type Query { track(id: ID!): Track artists(first: Int): [Artist!]! invoices(first: Int): [Invoice!]! }
    type Artist { name: String! albums: [Album!]! } type Album { title: String! tracks: [Track!]! }
    type Track { name: String! milliseconds: Int! } type Customer { name: String! }
    type Invoice { total: String! customer: Customer! lines: [Line!]! } type Line { quantity: Int! track: Track! }`);
  const rows = async (sql, ...values) => (await pool.query(sql, values)).rows;
  const resolve = (type, field, resolver) =>
    Object.assign(schema.getType(type).getFields()[field], { resolve: resolver });
  resolve('Query', 'track', async (_, { id }) => (await rows('select * from track where id = $1', id))[0]);
  for (const table of ['artist', 'invoice'])
    resolve('Query', `${table}s`, (_, { first }) => rows(`select * from ${table} order by id limit $1`, first));
  const relate = (type, field, table, from, to) =>
    resolve(type, field, (parent, _, context) => {
      context[field] ??= new DataLoader(async (keys) => {
        const found = new Map(keys.map((key) => [key, []]));
        for (const row of await rows(`select * from ${table} where ${to} = any($1) order by id`, keys))
          found.get(row[to]).push(row);
        return keys.map((key) => (to === 'id' ? found.get(key)[0] : found.get(key)));
      });
      return context[field].load(parent[from]);
    });
  relate('Artist', 'albums', 'album', 'id', 'artist_id');
  relate('Album', 'tracks', 'track', 'id', 'album_id');
  relate('Invoice', 'customer', 'customer', 'customer_id', 'id');
  relate('Invoice', 'lines', 'line', 'id', 'invoice_id');
  relate('Line', 'track', 'track', 'track_id', 'id');
  return schema;
}

export function withDrizzle(pool) {
  const table = (name, columns) => pgTable(name, { id: integer('id').primaryKey(), ...columns });
  const artist = table('artist', { name: text('name') });
  const album = table('album', { title: text('title'), artistId: integer('artist_id') });
  const track = table('track', {
    name: text('name'),
    milliseconds: integer('milliseconds'),
    albumId: integer('album_id'),
  });
  const customer = table('customer', { name: text('name') });
  const invoice = table('invoice', { total: numeric('total'), customerId: integer('customer_id') });
  const line = table('line', {
    quantity: integer('quantity'),
    invoiceId: integer('invoice_id'),
    trackId: integer('track_id'),
  });
  const to = (one, target, column) => one(target, { fields: [column], references: [target.id] });
  const links = {
    ofArtist: relations(artist, ({ many }) => ({ albums: many(album) })),
    ofAlbum: relations(album, ({ one, many }) => ({ artist: to(one, artist, album.artistId), tracks: many(track) })),
    ofTrack: relations(track, ({ one }) => ({ album: to(one, album, track.albumId) })),
    ofInvoice: relations(invoice, ({ one, many }) => ({
      customer: to(one, customer, invoice.customerId),
      lines: many(line),
    })),
    ofLine: relations(line, ({ one }) => ({
      invoice: to(one, invoice, line.invoiceId),
      track: to(one, track, line.trackId),
    })),
  };
  return drizzleSchema(drizzle(pool, { schema: { artist, album, track, customer, invoice, line, ...links } })).schema;
}
