alter table "line" add column "description" text;

-- Fires the table's triggers, and holds the locks of this file while it goes through every row.
update "line" set "description" = (coalesce((select name from product where id = product_id), 'Services'));

alter table "line" alter column "description" set not null;

-- What the model gains and loses with this file. Later migrations drop only what it made, so keep these lines.
-- model 1: {"table":"line","columns":{"description":["text",null,"5210764797bd9c3b"]}}
