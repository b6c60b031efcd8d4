-- The Postgres file of the same name explains the tables.

CREATE TABLE jobs (
    id        TEXT PRIMARY KEY,
    kind      TEXT NOT NULL,
    name      TEXT NOT NULL,
    actor     TEXT NOT NULL,
    state     TEXT NOT NULL,
    submitted INTEGER NOT NULL,
    ended     INTEGER NOT NULL DEFAULT 0,
    done      INTEGER NOT NULL DEFAULT 0,
    total     INTEGER NOT NULL,
    remaining INTEGER NOT NULL DEFAULT 0,
    record    TEXT NOT NULL DEFAULT '',
    problems  BLOB,
    plan      BLOB
) STRICT;
CREATE INDEX jobs_by_time ON jobs (submitted, id);
CREATE INDEX jobs_by_actor ON jobs (actor, submitted, id);
CREATE INDEX jobs_open ON jobs (submitted) WHERE ended = 0;

CREATE TABLE job_steps (
    job      TEXT NOT NULL,
    number   INTEGER NOT NULL,
    finished INTEGER NOT NULL DEFAULT 0,
    claim    TEXT NOT NULL DEFAULT '',
    lease    INTEGER NOT NULL DEFAULT 0,
    tries    INTEGER NOT NULL DEFAULT 0,
    ticket   INTEGER NOT NULL DEFAULT 0,
    data     BLOB,
    PRIMARY KEY (job, number)
) STRICT;
CREATE INDEX job_steps_open ON job_steps (number) WHERE finished = 0;
