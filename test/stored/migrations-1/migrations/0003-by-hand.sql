-- no transaction
insert into author (name) values ('Zoë'), ('Zoë');
create index concurrently author_by_name on author (name);
create unique index concurrently author_once on author (name);
insert into author (name) values ('Ada');
