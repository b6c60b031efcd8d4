-- The Postgres file of the same name explains the tables.

CREATE TABLE proposals (
    number    INTEGER PRIMARY KEY,
    log_index INTEGER NOT NULL
) STRICT;

CREATE TABLE decisions (
    proposal  INTEGER PRIMARY KEY,
    status    TEXT NOT NULL,
    log_index INTEGER NOT NULL
) STRICT;

CREATE TABLE baselines (
    log_index INTEGER PRIMARY KEY,
    revision  INTEGER NOT NULL
) STRICT;

CREATE TRIGGER proposals_no_update BEFORE UPDATE ON proposals
    BEGIN SELECT RAISE(ABORT, 'proposals is append-only'); END;
CREATE TRIGGER proposals_no_delete BEFORE DELETE ON proposals
    BEGIN SELECT RAISE(ABORT, 'proposals is append-only'); END;
CREATE TRIGGER proposals_no_replace BEFORE INSERT ON proposals
    WHEN EXISTS (SELECT 1 FROM proposals WHERE number = NEW.number)
    BEGIN SELECT RAISE(ABORT, 'proposals is append-only'); END;

CREATE TRIGGER decisions_no_update BEFORE UPDATE ON decisions
    BEGIN SELECT RAISE(ABORT, 'decisions is append-only'); END;
CREATE TRIGGER decisions_no_delete BEFORE DELETE ON decisions
    BEGIN SELECT RAISE(ABORT, 'decisions is append-only'); END;
CREATE TRIGGER decisions_no_replace BEFORE INSERT ON decisions
    WHEN EXISTS (SELECT 1 FROM decisions WHERE proposal = NEW.proposal)
    BEGIN SELECT RAISE(ABORT, 'decisions is append-only'); END;

CREATE TRIGGER baselines_no_update BEFORE UPDATE ON baselines
    BEGIN SELECT RAISE(ABORT, 'baselines is append-only'); END;
CREATE TRIGGER baselines_no_delete BEFORE DELETE ON baselines
    BEGIN SELECT RAISE(ABORT, 'baselines is append-only'); END;
CREATE TRIGGER baselines_no_replace BEFORE INSERT ON baselines
    WHEN EXISTS (SELECT 1 FROM baselines WHERE log_index = NEW.log_index)
    BEGIN SELECT RAISE(ABORT, 'baselines is append-only'); END;
