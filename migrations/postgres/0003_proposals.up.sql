-- These tables only point into the log, which holds what was proposed, decided and shipped.

CREATE TABLE proposals (
    number    bigint PRIMARY KEY,
    log_index bigint NOT NULL
);

-- status is approved or rejected. The key lets a proposal be decided once.
CREATE TABLE decisions (
    proposal  bigint PRIMARY KEY,
    status    text NOT NULL,
    log_index bigint NOT NULL
);

-- The records that changed which shipped catalog the next upgrade merges from, each with the revision it left.
CREATE TABLE baselines (
    log_index bigint PRIMARY KEY,
    revision  bigint NOT NULL
);

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON proposals EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON decisions EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON baselines EXECUTE FUNCTION refuse_change();
