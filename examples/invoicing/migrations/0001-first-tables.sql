create table "audit_entry" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "at" timestamptz default clock_timestamp() not null,
  "actor" text not null,
  "action" text not null,
  "row_id" text not null,
  primary key ("id")
);

create index "audit_entry_organisation_id_at_idx" on "audit_entry" ("organisation_id", "at");

create table "customer" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "name" text not null,
  "email" text not null,
  "notes" text,
  "deleted_at" timestamptz,
  primary key ("id")
);

create unique index "customer_organisation_id_email_idx" on "customer" ("organisation_id", "email") where "deleted_at" is null;

create index "customer_organisation_id_id_idx" on "customer" ("organisation_id", "id");

create index "search_39daa398698de3b8" on "customer" using gin (to_tsvector('simple'::regconfig, left(((coalesce("name"::text, '') || ' ') || coalesce("notes"::text, '')), 100000)));

create table "product" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "sku" text not null,
  "name" text not null,
  "price" numeric(12,2) not null,
  "cost" numeric(12,2),
  primary key ("id")
);

alter table "product" add constraint "product_organisation_id_sku_key" unique ("organisation_id", "sku");

create table "invoice" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "title" text not null,
  "due_on" date not null,
  "number" integer,
  "sent_at" timestamptz,
  "total" numeric(14,2) default '0' not null,
  "customer_id" uuid not null,
  primary key ("id")
);

alter table "invoice" add constraint "invoice_organisation_id_number_key" unique ("organisation_id", "number");

create index "invoice_customer_id_id_idx" on "invoice" ("customer_id", "id");

create table "line" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "quantity" integer not null,
  "unit_price" numeric(12,2) not null,
  "amount" numeric generated always as (quantity * unit_price) stored not null,
  "invoice_id" uuid not null,
  "product_id" uuid,
  primary key ("id")
);

create index "line_organisation_id_id_idx" on "line" ("organisation_id", "id");

create index "line_product_id_id_idx" on "line" ("product_id", "id");

create index "line_invoice_id_id_idx" on "line" ("invoice_id", "id");

alter table "line" add constraint "positive_quantity" check (quantity > 0);

alter table "line" add constraint "unsigned_price" check (unit_price >= 0);

create table "counter" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "series" text not null,
  "last" integer default 0 not null,
  primary key ("id")
);

alter table "counter" add constraint "counter_organisation_id_series_key" unique ("organisation_id", "series");

create table "organisation" (
  "id" uuid default gen_random_uuid() not null,
  "name" text not null,
  primary key ("id")
);

create table "member" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "email" text not null,
  "role" text not null,
  primary key ("id")
);

alter table "member" add constraint "member_organisation_id_email_key" unique ("organisation_id", "email");

create index "member_email_idx" on "member" ("email");

alter table "member" add constraint "role_enum" check ("role" in ('ACCOUNTANT', 'ADMIN', 'SALES'));

create table "invitation" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "email" text not null,
  "role" text not null,
  primary key ("id")
);

alter table "invitation" add constraint "invitation_organisation_id_email_key" unique ("organisation_id", "email");

alter table "invitation" add constraint "role_enum" check ("role" in ('ACCOUNTANT', 'ADMIN', 'SALES'));

create table "payment" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "amount" numeric(14,2) not null,
  "paid_at" timestamptz default now() not null,
  "invoice_id" uuid not null,
  primary key ("id")
);

create index "payment_organisation_id_id_idx" on "payment" ("organisation_id", "id");

create index "payment_invoice_id_id_idx" on "payment" ("invoice_id", "id");

alter table "payment" add constraint "positive_amount" check (amount > 0);

create table "reminder" (
  "id" uuid default gen_random_uuid() not null,
  "organisation_id" uuid not null,
  "invoice_id" uuid not null,
  "owed" numeric not null,
  "reminded_on" date not null,
  primary key ("id")
);

alter table "reminder" add constraint "reminder_invoice_id_key" unique ("invoice_id");

create index "reminder_organisation_id_id_idx" on "reminder" ("organisation_id", "id");

alter table "audit_entry" add constraint "audit_entry_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "customer" add constraint "customer_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "product" add constraint "product_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "invoice" add constraint "invoice_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "invoice" add constraint "invoice_customer_id_fkey" foreign key ("customer_id") references "customer" ("id");

alter table "line" add constraint "line_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "line" add constraint "line_product_id_fkey" foreign key ("product_id") references "product" ("id");

alter table "line" add constraint "line_invoice_id_fkey" foreign key ("invoice_id") references "invoice" ("id") on delete cascade;

alter table "counter" add constraint "counter_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "member" add constraint "member_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "invitation" add constraint "invitation_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "payment" add constraint "payment_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "payment" add constraint "payment_invoice_id_fkey" foreign key ("invoice_id") references "invoice" ("id");

alter table "reminder" add constraint "reminder_organisation_id_fkey" foreign key ("organisation_id") references "organisation" ("id");

alter table "reminder" add constraint "reminder_invoice_id_fkey" foreign key ("invoice_id") references "invoice" ("id");

create view "balance" as (
select id, organisation_id, due_on, total - (select coalesce(sum(amount), 0) from payment where invoice_id = invoice.id) as owed
    from invoice where number is not null
);

comment on view "balance" is 'graphql-model-builder c7025d6776de95ff';

-- What the model gains and loses with this file. Later migrations drop only what it made, so keep these lines.
-- model 1: {"table":"audit_entry","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"at":["timestamptz","default"],"actor":["text"],"action":["text"],"row_id":["text"]},"objects":["audit_entry_organisation_id_at_idx","audit_entry_organisation_id_fkey","audit_entry_pkey"]}
-- model 1: {"table":"customer","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"name":["text"],"email":["text"],"notes":["text"],"deleted_at":["timestamptz"]},"objects":["customer_organisation_id_email_idx","customer_organisation_id_fkey","customer_organisation_id_id_idx","customer_pkey","search_39daa398698de3b8"]}
-- model 1: {"table":"product","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"sku":["text"],"name":["text"],"price":["numeric(12,2)"],"cost":["numeric(12,2)"]},"objects":["product_organisation_id_fkey","product_organisation_id_sku_key","product_pkey"]}
-- model 1: {"table":"invoice","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"title":["text"],"due_on":["date"],"number":["integer"],"sent_at":["timestamptz"],"total":["numeric(14,2)","default"],"customer_id":["uuid"]},"objects":["invoice_customer_id_fkey","invoice_customer_id_id_idx","invoice_organisation_id_fkey","invoice_organisation_id_number_key","invoice_pkey"]}
-- model 1: {"table":"line","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"quantity":["integer"],"unit_price":["numeric(12,2)"],"amount":["numeric","computed"],"invoice_id":["uuid"],"product_id":["uuid"]},"objects":["line_invoice_id_fkey","line_invoice_id_id_idx","line_organisation_id_fkey","line_organisation_id_id_idx","line_pkey","line_product_id_fkey","line_product_id_id_idx","positive_quantity","unsigned_price"]}
-- model 1: {"table":"counter","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"series":["text"],"last":["integer","default"]},"objects":["counter_organisation_id_fkey","counter_organisation_id_series_key","counter_pkey"]}
-- model 1: {"table":"organisation","columns":{"id":["uuid","generated"],"name":["text"]},"objects":["organisation_pkey"]}
-- model 1: {"table":"member","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"email":["text"],"role":["text"]},"objects":["member_email_idx","member_organisation_id_email_key","member_organisation_id_fkey","member_pkey","role_enum"]}
-- model 1: {"table":"invitation","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"email":["text"],"role":["text"]},"objects":["invitation_organisation_id_email_key","invitation_organisation_id_fkey","invitation_pkey","role_enum"]}
-- model 1: {"table":"payment","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"amount":["numeric(14,2)"],"paid_at":["timestamptz","default"],"invoice_id":["uuid"]},"objects":["payment_invoice_id_fkey","payment_invoice_id_id_idx","payment_organisation_id_fkey","payment_organisation_id_id_idx","payment_pkey","positive_amount"]}
-- model 1: {"table":"balance","isView":true,"columns":{}}
-- model 1: {"table":"reminder","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"invoice_id":["uuid"],"owed":["numeric"],"reminded_on":["date"]},"objects":["reminder_invoice_id_fkey","reminder_invoice_id_key","reminder_organisation_id_fkey","reminder_organisation_id_id_idx","reminder_pkey"]}
