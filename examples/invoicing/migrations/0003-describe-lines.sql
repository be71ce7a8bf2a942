alter table "line" add column "description" text;

-- Holds the locks of this file while it goes through every row.
update "line" set "description" = (coalesce((select name from product where id = product_id), 'Services'));

alter table "line" alter column "description" set not null;

-- What the model has after this file. Later migrations drop only what is listed, so keep these lines.
-- model 1: {"table":"line","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"description":["text"],"quantity":["integer"],"unit_price":["numeric(12,2)"],"amount":["numeric","computed"],"invoice_id":["uuid"],"product_id":["uuid"]},"objects":["line_invoice_id_fkey","line_invoice_id_id_idx","line_organisation_id_fkey","line_organisation_id_id_idx","line_pkey","line_product_id_fkey","line_product_id_id_idx","positive_quantity","unsigned_price"]}
