-- The Postgres file of the same name explains the tables.

CREATE TABLE log_head (
    one    INTEGER PRIMARY KEY CHECK (one = 1),
    size   INTEGER NOT NULL,
    latest INTEGER NOT NULL,
    peaks  BLOB NOT NULL
) STRICT;
INSERT INTO log_head VALUES (1, 0, 0, x'');

-- bytes comes last, so that reading the other columns does not page it in.
CREATE TABLE log (
    idx      INTEGER PRIMARY KEY,
    time     INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    late     INTEGER NOT NULL,
    id       TEXT NOT NULL UNIQUE,
    actor    TEXT NOT NULL,
    kind     TEXT NOT NULL,
    outcome  TEXT NOT NULL,
    name     TEXT NOT NULL,
    project  TEXT NOT NULL,
    hashes   BLOB NOT NULL,
    bytes    BLOB NOT NULL
) STRICT;
-- SQLite ends each of these indexes with idx by itself.
CREATE INDEX log_by_time ON log (late, time);
CREATE INDEX log_by_actor ON log (actor);
CREATE INDEX log_by_kind ON log (kind);
CREATE INDEX log_by_outcome ON log (outcome);
CREATE INDEX log_by_project ON log (project);
CREATE INDEX log_by_revision ON log (revision);

CREATE TABLE log_methods (
    idx    INTEGER NOT NULL,
    method TEXT NOT NULL,
    PRIMARY KEY (method, idx)
) STRICT, WITHOUT ROWID;
CREATE INDEX log_methods_by_record ON log_methods (idx);

CREATE TABLE entries (
    digest TEXT PRIMARY KEY,
    body   BLOB NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE revisions (
    number    INTEGER PRIMARY KEY,
    parent    INTEGER NOT NULL CHECK (parent = number - 1),
    digest    TEXT NOT NULL,
    author    TEXT NOT NULL,
    time      INTEGER NOT NULL,
    reason    TEXT NOT NULL,
    log_index INTEGER NOT NULL
) STRICT;
CREATE INDEX revisions_by_time ON revisions (time);

CREATE TABLE entry_keys (
    key TEXT PRIMARY KEY
) STRICT, WITHOUT ROWID;

CREATE TABLE changes (
    key      TEXT NOT NULL,
    revision INTEGER NOT NULL,
    digest   TEXT NOT NULL,
    PRIMARY KEY (key, revision)
) STRICT, WITHOUT ROWID;
CREATE INDEX changes_by_revision ON changes (revision);

-- REPLACE deletes rows without firing delete triggers, so each table also refuses an insert that would
-- displace a row. Putting in an entry or a key that is already there changes nothing, and is let through.

CREATE TRIGGER log_head_no_update BEFORE UPDATE ON log_head WHEN NEW.size <= OLD.size
    BEGIN SELECT RAISE(ABORT, 'log_head is append-only'); END;
CREATE TRIGGER log_head_no_delete BEFORE DELETE ON log_head
    BEGIN SELECT RAISE(ABORT, 'log_head is append-only'); END;
CREATE TRIGGER log_head_no_replace BEFORE INSERT ON log_head
    WHEN EXISTS (SELECT 1 FROM log_head WHERE one = 1)
    BEGIN SELECT RAISE(ABORT, 'log_head is append-only'); END;

CREATE TRIGGER log_no_update BEFORE UPDATE ON log
    BEGIN SELECT RAISE(ABORT, 'log is append-only'); END;
CREATE TRIGGER log_no_delete BEFORE DELETE ON log
    BEGIN SELECT RAISE(ABORT, 'log is append-only'); END;
CREATE TRIGGER log_no_replace BEFORE INSERT ON log
    WHEN EXISTS (SELECT 1 FROM log WHERE idx = NEW.idx OR id = NEW.id)
    BEGIN SELECT RAISE(ABORT, 'log is append-only'); END;

CREATE TRIGGER log_methods_no_update BEFORE UPDATE ON log_methods
    BEGIN SELECT RAISE(ABORT, 'log_methods is append-only'); END;
CREATE TRIGGER log_methods_no_delete BEFORE DELETE ON log_methods
    BEGIN SELECT RAISE(ABORT, 'log_methods is append-only'); END;
CREATE TRIGGER log_methods_no_replace BEFORE INSERT ON log_methods
    WHEN EXISTS (SELECT 1 FROM log_methods WHERE method = NEW.method AND idx = NEW.idx)
    BEGIN SELECT RAISE(ABORT, 'log_methods is append-only'); END;

CREATE TRIGGER entries_no_update BEFORE UPDATE ON entries
    BEGIN SELECT RAISE(ABORT, 'entries is append-only'); END;
CREATE TRIGGER entries_no_delete BEFORE DELETE ON entries
    BEGIN SELECT RAISE(ABORT, 'entries is append-only'); END;
CREATE TRIGGER entries_no_replace BEFORE INSERT ON entries
    WHEN EXISTS (SELECT 1 FROM entries WHERE digest = NEW.digest AND body <> NEW.body)
    BEGIN SELECT RAISE(ABORT, 'entries is append-only'); END;

CREATE TRIGGER revisions_no_update BEFORE UPDATE ON revisions
    BEGIN SELECT RAISE(ABORT, 'revisions is append-only'); END;
CREATE TRIGGER revisions_no_delete BEFORE DELETE ON revisions
    BEGIN SELECT RAISE(ABORT, 'revisions is append-only'); END;
CREATE TRIGGER revisions_no_replace BEFORE INSERT ON revisions
    WHEN EXISTS (SELECT 1 FROM revisions WHERE number = NEW.number)
    BEGIN SELECT RAISE(ABORT, 'revisions is append-only'); END;

CREATE TRIGGER entry_keys_no_update BEFORE UPDATE ON entry_keys
    BEGIN SELECT RAISE(ABORT, 'entry_keys is append-only'); END;
CREATE TRIGGER entry_keys_no_delete BEFORE DELETE ON entry_keys
    BEGIN SELECT RAISE(ABORT, 'entry_keys is append-only'); END;

CREATE TRIGGER changes_no_update BEFORE UPDATE ON changes
    BEGIN SELECT RAISE(ABORT, 'changes is append-only'); END;
CREATE TRIGGER changes_no_delete BEFORE DELETE ON changes
    BEGIN SELECT RAISE(ABORT, 'changes is append-only'); END;
CREATE TRIGGER changes_no_replace BEFORE INSERT ON changes
    WHEN EXISTS (SELECT 1 FROM changes WHERE key = NEW.key AND revision = NEW.revision)
    BEGIN SELECT RAISE(ABORT, 'changes is append-only'); END;
