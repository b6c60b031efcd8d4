-- The Postgres file of the same name explains the tables.

CREATE TABLE credentials (
    id         TEXT PRIMARY KEY,
    hash       TEXT NOT NULL UNIQUE,
    kind       TEXT NOT NULL,
    name       TEXT NOT NULL,
    role       TEXT NOT NULL,
    label      TEXT NOT NULL,
    via        TEXT NOT NULL,
    created_by TEXT NOT NULL,
    created    INTEGER NOT NULL,
    expires    INTEGER NOT NULL,
    ended      INTEGER NOT NULL,
    parent     TEXT NOT NULL
) STRICT;
CREATE INDEX credentials_by_time ON credentials (created, id);

CREATE TABLE idempotency_keys (
    key     TEXT PRIMARY KEY,
    request TEXT NOT NULL,
    record  TEXT NOT NULL
) STRICT;
