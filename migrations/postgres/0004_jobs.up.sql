-- plan is what every step needs, until the job is logged as record. remaining counts its unfinished parts.
-- ended is 0 until it succeeds, fails or is cancelled.
CREATE TABLE jobs (
    id        text COLLATE "C" PRIMARY KEY,
    kind      text NOT NULL,
    name      text NOT NULL,
    actor     text COLLATE "C" NOT NULL,
    state     text NOT NULL,
    submitted bigint NOT NULL,
    ended     bigint NOT NULL DEFAULT 0,
    done      bigint NOT NULL DEFAULT 0,
    total     bigint NOT NULL,
    remaining bigint NOT NULL DEFAULT 0,
    record    text NOT NULL DEFAULT '',
    problems  bytea,
    plan      bytea
);
CREATE INDEX jobs_by_time ON jobs (submitted, id);
CREATE INDEX jobs_by_actor ON jobs (actor, submitted, id);
CREATE INDEX jobs_open ON jobs (submitted) WHERE ended = 0;

-- A job's parts are steps 1 and up, and step 0 logs its result. data is a part's input and then, once it is finished,
-- its output. A worker holds a step under claim until the time lease. ticket is the River job that delivers it.
CREATE TABLE job_steps (
    job      text COLLATE "C" NOT NULL,
    number   bigint NOT NULL,
    finished bigint NOT NULL DEFAULT 0,
    claim    text NOT NULL DEFAULT '',
    lease    bigint NOT NULL DEFAULT 0,
    tries    bigint NOT NULL DEFAULT 0,
    ticket   bigint NOT NULL DEFAULT 0,
    data     bytea,
    PRIMARY KEY (job, number)
);
CREATE INDEX job_steps_open ON job_steps (number) WHERE finished = 0;
