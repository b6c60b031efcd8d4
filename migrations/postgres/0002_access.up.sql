-- Tokens, one-time links and browser sessions. hash is a digest of the secret, which is not kept.
-- ended is 0 until it is revoked or used up. parent is the token or link that a session came from.
CREATE TABLE credentials (
    id         text COLLATE "C" PRIMARY KEY,
    hash       text COLLATE "C" NOT NULL UNIQUE,
    kind       text NOT NULL,
    name       text COLLATE "C" NOT NULL,
    role       text NOT NULL,
    label      text NOT NULL,
    via        text NOT NULL,
    created_by text NOT NULL,
    created    bigint NOT NULL,
    expires    bigint NOT NULL,
    ended      bigint NOT NULL,
    parent     text COLLATE "C" NOT NULL
);
CREATE INDEX credentials_by_time ON credentials (created, id);

-- key is a digest of the actor and their Idempotency-Key, request one of what they sent, and record the answer's id.
CREATE TABLE idempotency_keys (
    key     text COLLATE "C" PRIMARY KEY,
    request text NOT NULL,
    record  text NOT NULL
);
