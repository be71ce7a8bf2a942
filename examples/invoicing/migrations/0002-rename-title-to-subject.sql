-- Processes of the release before this one fail on the old name.
alter table "invoice" rename column "title" to "subject";

-- What the model has after this file. Later migrations drop only what is listed, so keep these lines.
-- model 1: {"table":"invoice","columns":{"id":["uuid","generated"],"organisation_id":["uuid"],"subject":["text"],"due_on":["date"],"number":["integer"],"sent_at":["timestamptz"],"total":["numeric(14,2)","default"],"customer_id":["uuid"]},"objects":["invoice_customer_id_fkey","invoice_customer_id_id_idx","invoice_organisation_id_fkey","invoice_organisation_id_number_key","invoice_pkey"]}
