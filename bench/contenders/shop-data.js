/** A made-up shop of Chinook's size, for the tables of contenders/shop. */
export const ROWS = `
  insert into artist (name) select 'Artist ' || n from generate_series(1, 275) n;
  insert into album (title, artist_id) select 'Album ' || n, 1 + n * 7 % 204 from generate_series(1, 347) n;
  insert into track (name, milliseconds, album_id) select 'Track ' || n, n, 1 + n / 11 from generate_series(1, 3503) n;
  insert into customer (name) select 'Customer ' || n from generate_series(1, 59) n;
  insert into invoice (total, customer_id) select n / 4.0::numeric(3, 2), 1 + n % 59 from generate_series(1, 412) n;
  insert into line (quantity, invoice_id, track_id) select 1, 1 + n * 2 / 11, 1 + n * 13 % 3503 from generate_series(1, 2240) n;
  analyze`;

/** For each table of the shop, what gives its rows in the real Chinook database. */
export const FROM_CHINOOK = {
  artist: 'select artist_id as id, name from artist',
  album: 'select album_id as id, title, artist_id from album',
  track: 'select track_id as id, name, milliseconds, album_id from track',
  customer: "select customer_id as id, first_name || ' ' || last_name as name from customer",
  invoice: 'select invoice_id as id, total, customer_id from invoice',
  line: 'select invoice_line_id as id, quantity, invoice_id, track_id from invoice_line',
};

const ORDER = 'orderBy: { id: { direction: asc, priority: 1 } }';
/** How each contender spells the parts of a query. */
export const spellings = {
  loader: { one: 'track(id: 7)', root: (name) => `${name}s(first: 100)`, many: (name) => name, rows: (body) => body },
  drizzle: {
    one: 'track: trackSingle(where: { id: { eq: 7 } })',
    root: (name) => `${name}s: ${name}(limit: 100, ${ORDER})`,
    many: (name) => `${name}(${ORDER})`,
    rows: (body) => body,
  },
  postgraphile: {
    one: 'track: trackByRowId(rowId: 7)',
    root: (name) => `${name}s: all${name[0].toUpperCase()}${name.slice(1)}s(first: 100)`,
    many: (name) =>
      `${name}: ${{ albums: 'albumsByArtist', tracks: 'tracksByAlbum', lines: 'itemsByInvoice' }[name]}Id(first: 100)`,
    to: (name) => `${name}: ${name}By${name[0].toUpperCase()}${name.slice(1)}Id`,
    rows: (body) => `{ nodes ${body} }`,
  },
  ours: {
    one: 'track(id: 7)',
    root: (name) => `${name}s(first: 100)`,
    many: (name) => name,
    rows: (body) => `{ nodes ${body} }`,
  },
};
export const queries = {
  'A row by key': ({ one }) => `{ ${one} { name milliseconds } }`,
  '100 artists with albums and tracks': ({ root, many, rows }) =>
    `{ ${root('artist')} ${rows(`{ name ${many('albums')} ${rows(`{ title ${many('tracks')} ${rows('{ name milliseconds }')} }`)} }`)} }`,
  '100 invoices with customer, lines and track': ({ root, many, rows, to = (name) => name }) =>
    `{ ${root('invoice')} ${rows(`{ total ${to('customer')} { name } ${many('lines')} ${rows(`{ quantity ${to('track')} { name } }`)} }`)} }`,
};
