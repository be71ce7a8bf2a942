-- Processes of the release before this one fail on the old name.
alter table "invoice" rename column "title" to "subject";

-- What the model gains and loses with this file. Later migrations drop only what it made, so keep these lines.
-- model 1: {"table":"invoice","columns":{"subject":["text"]},"without":{"columns":["title"]}}
