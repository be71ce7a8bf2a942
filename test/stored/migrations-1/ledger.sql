CREATE TABLE public.graphql_model_migrations (
    number bigint NOT NULL,
    name text NOT NULL,
    checksum text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL,
    done integer,
    is_running boolean DEFAULT false NOT NULL
);
INSERT INTO public.graphql_model_migrations (number, name, checksum, applied_at, done, is_running) VALUES (1, '0001-first.sql', '3e674dcd263d5a2568d3f97fae05255ab29ff124d056c05fdccc97b6390f8761', '2026-12-25 01:22:34.971958+00', NULL, false);
INSERT INTO public.graphql_model_migrations (number, name, checksum, applied_at, done, is_running) VALUES (2, '0002-titles-and-bylines.sql', '9d8f670e7d208f90c547b458a7c1c5b514f3e75fc17dd2f458549ef544a05729', '2026-12-25 01:22:35.008547+00', NULL, false);
INSERT INTO public.graphql_model_migrations (number, name, checksum, applied_at, done, is_running) VALUES (3, '0003-by-hand.sql', '1e7cee7aaa68907027fe91f79b15102536311b97a611b1d95a28b1ac5a84af43', '2026-12-25 01:22:35.0756+00', 2, false);
ALTER TABLE ONLY public.graphql_model_migrations
    ADD CONSTRAINT graphql_model_migrations_pkey PRIMARY KEY (number);
