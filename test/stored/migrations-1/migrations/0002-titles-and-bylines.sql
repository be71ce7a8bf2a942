-- Processes of the release before this one fail on the old name.
alter table "shelf"."book" rename column "name" to "title";

-- Blocks reads and writes of the table while it goes through every row.
alter table "shelf"."book" add column "sheets" integer generated always as (pages / 2) stored not null;

-- Blocks reads and writes of the table while it goes through every row.
alter table "shelf"."book" add constraint "book_title_key" unique ("title");

-- Blocks reads and writes of the table while it goes through every row. Fails if one does not meet it.
alter table "shelf"."book" add constraint "positive" check (pages > 0);

-- Loses the rows of this table.
drop table "draft";

create view "byline" as (
select id, name from author
);

comment on view "byline" is 'graphql-model-builder 77208dead3d0d764';

-- What the model gains and loses with this file. Later migrations drop only what it made, so keep these lines.
-- model 1: {"table":"draft"}
-- model 1: {"table":"book","schema":"shelf","columns":{"title":["text"],"sheets":["integer","computed"]},"objects":["book_title_key","positive"],"without":{"columns":["name"]}}
-- model 1: {"table":"byline","isView":true,"columns":{}}
