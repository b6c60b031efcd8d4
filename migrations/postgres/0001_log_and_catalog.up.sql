-- Times are microseconds since 1970 in UTC. Digests are lower-case hex SHA-256.

-- The one row that writers lock. peaks holds the roots of the tree's complete subtrees, largest first.
CREATE TABLE log_head (
    one    integer PRIMARY KEY CHECK (one = 1),
    size   bigint NOT NULL,
    latest bigint NOT NULL,
    peaks  bytea NOT NULL
);
INSERT INTO log_head VALUES (1, 0, 0, '');

-- bytes is the record. Every other column derives from the records, and verification checks that.
-- hashes holds the tree hashes that this record completes. late is 1 if an earlier record has a later time.
CREATE TABLE log (
    idx      bigint PRIMARY KEY,
    time     bigint NOT NULL,
    revision bigint NOT NULL,
    late     bigint NOT NULL,
    id       text COLLATE "C" NOT NULL UNIQUE,
    actor    text COLLATE "C" NOT NULL,
    kind     text COLLATE "C" NOT NULL,
    outcome  text COLLATE "C" NOT NULL,
    name     text COLLATE "C" NOT NULL,
    project  text COLLATE "C" NOT NULL,
    hashes   bytea NOT NULL,
    bytes    bytea NOT NULL
);
-- Records are written by one process at a time, so keep that work small: no side table for a record of
-- ordinary size, and the quicker compression where the server has it.
ALTER TABLE log ALTER bytes SET STORAGE MAIN;
DO $$
BEGIN
    EXECUTE 'ALTER TABLE log ALTER bytes SET COMPRESSION lz4';
EXCEPTION WHEN feature_not_supported OR syntax_error THEN
    NULL;
END $$;
CREATE INDEX log_by_time ON log (late, time, idx);
CREATE INDEX log_by_actor ON log (actor, idx);
CREATE INDEX log_by_kind ON log (kind, idx);
CREATE INDEX log_by_outcome ON log (outcome, idx);
CREATE INDEX log_by_project ON log (project, idx);
CREATE INDEX log_by_revision ON log (revision, idx);

CREATE TABLE log_methods (
    idx    bigint NOT NULL,
    method text COLLATE "C" NOT NULL,
    PRIMARY KEY (method, idx)
);
CREATE INDEX log_methods_by_record ON log_methods (idx);

CREATE TABLE entries (
    digest text COLLATE "C" PRIMARY KEY,
    body   bytea NOT NULL
);

CREATE TABLE revisions (
    number    bigint PRIMARY KEY,
    parent    bigint NOT NULL CHECK (parent = number - 1),
    digest    text NOT NULL,
    author    text NOT NULL,
    time      bigint NOT NULL,
    reason    text NOT NULL,
    log_index bigint NOT NULL
);
CREATE INDEX revisions_by_time ON revisions (time, number);

-- Every key that any revision has had, so that a manifest takes one index lookup a key.
CREATE TABLE entry_keys (
    key text COLLATE "C" PRIMARY KEY
);

-- An empty digest removes the key.
CREATE TABLE changes (
    key      text COLLATE "C" NOT NULL,
    revision bigint NOT NULL,
    digest   text COLLATE "C" NOT NULL,
    PRIMARY KEY (key, revision)
);
-- A hash index has no order, so the planner cannot walk it in search of a key's last change.
CREATE INDEX changes_by_revision ON changes USING hash (revision);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% is append-only', TG_TABLE_NAME;
END $$;

CREATE TRIGGER only_grows BEFORE UPDATE ON log_head
    FOR EACH ROW WHEN (NEW.size <= OLD.size) EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON log_head EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON log EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON log_methods EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON entries EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON revisions EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON entry_keys EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON changes EXECUTE FUNCTION refuse_change();
