create table organisations (
  id text primary key,
  name text not null
);

create table users (
  id text primary key,
  name text not null,
  token text not null unique
);

create table memberships (
  organisation_id text not null references organisations,
  user_id text not null references users,
  role text not null check (role in ('reporter', 'maintainer', 'admin')),
  primary key (organisation_id, user_id)
);

create table tickets (
  id serial primary key,
  organisation_id text not null references organisations,
  owner_id text not null references users,
  title text not null,
  status text not null default 'open' check (status in ('open', 'closed')),
  is_private boolean not null default false,
  created_at timestamptz not null default now()
);

create index on tickets (organisation_id, status, id);

create table comments (
  id serial primary key,
  ticket_id integer not null references tickets,
  author_id text not null references users,
  body text not null
);

create index on comments (ticket_id);

insert into organisations values ('acme', 'Acme'), ('globex', 'Globex');

insert into users values
  ('ada', 'Ada', 'ada-token'),
  ('ben', 'Ben', 'ben-token'),
  ('cy', 'Cy', 'cy-token');

insert into memberships values
  ('acme', 'ada', 'admin'),
  ('acme', 'ben', 'reporter'),
  ('globex', 'ben', 'maintainer'),
  ('globex', 'cy', 'admin');

insert into tickets (organisation_id, owner_id, title, is_private) values
  ('acme', 'ben', 'The export button does nothing', false),
  ('acme', 'ada', 'Rotate the signing keys', true),
  ('acme', 'ben', 'My payslip is wrong', true),
  ('globex', 'cy', 'Dark mode', false),
  ('globex', 'cy', 'Plan the takeover of Acme', true);

insert into comments (ticket_id, author_id, body) values
  (1, 'ada', 'Which browser?'),
  (1, 'ben', 'All of them.'),
  (2, 'ada', 'The old keys are in the safe.');
