create schema if not exists "shelf";

create table "author" (
  "id" uuid default gen_random_uuid() not null,
  "name" text not null,
  primary key ("id")
);

create table "draft" (
  "id" uuid default gen_random_uuid() not null,
  primary key ("id")
);

create table "shelf"."book" (
  "id" uuid default gen_random_uuid() not null,
  "name" text not null,
  "pages" integer default 1 not null,
  "author_id" uuid,
  primary key ("id")
);

create index "book_author_id_id_idx" on "shelf"."book" ("author_id", "id");

alter table "shelf"."book" add constraint "book_author_id_fkey" foreign key ("author_id") references "author" ("id");

-- What the model gains and loses with this file. Later migrations drop only what it made, so keep these lines.
-- model 1: {"table":"author","columns":{"id":["uuid","generated"],"name":["text"]},"objects":["author_pkey"]}
-- model 1: {"table":"draft","columns":{"id":["uuid","generated"]},"objects":["draft_pkey"]}
-- model 1: {"table":"book","schema":"shelf","columns":{"id":["uuid","generated"],"name":["text"],"pages":["integer","default"],"author_id":["uuid"]},"objects":["book_author_id_fkey","book_author_id_id_idx","book_pkey"]}
