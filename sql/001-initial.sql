-- Schema version 1. A migration never changes once it is released.
-- Times are milliseconds since 1970. An epsilon counts units of 1e-9, and a delta units of 1e-18.

-- A revoked token keeps its row, so that its number is never used again and the ledger can name it.
CREATE TABLE tokens (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    role TEXT NOT NULL CHECK (role IN ('owner', 'analyst', 'monitor')),
    selector TEXT NOT NULL UNIQUE, -- the public first part of the token
    hash BLOB, -- of the whole token
    share_epsilon INTEGER CHECK (share_epsilon >= 0),
    share_delta INTEGER CHECK (share_delta >= 0),
    created_at INTEGER NOT NULL,
    expires_at INTEGER,
    revoked_at INTEGER,
    CHECK ((share_epsilon IS NULL) = (share_delta IS NULL)),
    CHECK ((hash IS NULL) = (revoked_at IS NOT NULL))
) STRICT;
CREATE UNIQUE INDEX tokens_by_name ON tokens (name) WHERE revoked_at IS NULL;

CREATE TABLE grants (
    token INTEGER NOT NULL REFERENCES tokens,
    dataset TEXT NOT NULL,
    PRIMARY KEY (token, dataset)
) STRICT, WITHOUT ROWID;

-- A name that is deleted and declared again gets a new row. The ledger and the grants go by the name.
CREATE TABLE datasets (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    public INTEGER NOT NULL CHECK (public IN (0, 1)),
    declaration TEXT NOT NULL,
    first_declaration TEXT NOT NULL,
    hash_key BLOB CHECK (length(hash_key) = 32),
    created_at INTEGER NOT NULL,
    deleted_at INTEGER,
    CHECK ((hash_key IS NULL) = (deleted_at IS NOT NULL))
) STRICT;
CREATE INDEX datasets_by_name ON datasets (name);
CREATE UNIQUE INDEX datasets_in_use ON datasets (name) WHERE deleted_at IS NULL;

CREATE TRIGGER datasets_stay_as_public BEFORE INSERT ON datasets
WHEN EXISTS (SELECT 1 FROM datasets WHERE id = NEW.id OR (name = NEW.name AND public != NEW.public))
BEGIN SELECT RAISE(ABORT, 'a dataset never changes between public and private'); END;

CREATE TRIGGER datasets_keep_identity BEFORE UPDATE OF id, name, public ON datasets
BEGIN SELECT RAISE(ABORT, 'a dataset keeps its name, and stays public or private'); END;

-- An upload counts from the moment that it gets its sequence number. Until then its blocks are only staged.
CREATE TABLE uploads (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    dataset INTEGER NOT NULL REFERENCES datasets,
    sequence INTEGER CHECK (sequence > 0),
    digest BLOB, -- of the decoded rows, in any order
    batch BLOB, -- a keyed hash of the batch id
    -- The dataset's totals, with this upload and all before it.
    total_rows INTEGER,
    total_named_rows INTEGER, -- those that have an agent id
    total_entries INTEGER,
    total_numbers INTEGER,
    created_at INTEGER NOT NULL,
    UNIQUE (dataset, sequence),
    CHECK (sequence IS NULL
        OR (digest IS NOT NULL AND total_rows + total_named_rows + total_entries + total_numbers IS NOT NULL))
) STRICT;
CREATE INDEX uploads_by_digest ON uploads (dataset, digest, batch);

CREATE TABLE blocks (
    id INTEGER PRIMARY KEY,
    upload INTEGER NOT NULL REFERENCES uploads,
    position INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    UNIQUE (upload, position)
) STRICT;

CREATE TABLE ground_sets (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    items INTEGER NOT NULL,
    token INTEGER NOT NULL REFERENCES tokens,
    created_at INTEGER NOT NULL,
    digest BLOB NOT NULL,
    bytes BLOB NOT NULL
) STRICT;

CREATE TABLE jobs (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    purpose TEXT NOT NULL,
    token INTEGER NOT NULL REFERENCES tokens,
    dataset TEXT NOT NULL,
    dataset_id INTEGER NOT NULL REFERENCES datasets,
    uploads INTEGER NOT NULL, -- it runs on the uploads with a sequence number up to this
    ground_set TEXT REFERENCES ground_sets (name),
    algorithm TEXT NOT NULL,
    epsilon INTEGER NOT NULL CHECK (epsilon >= 0),
    delta INTEGER NOT NULL CHECK (delta >= 0),
    idempotency_key TEXT,
    request_hash BLOB, -- under the dataset's key, because a request can hold private rows
    created_at INTEGER NOT NULL,
    release_at INTEGER,
    state TEXT NOT NULL CHECK (state IN ('queued', 'running', 'done', 'failed', 'cancelled')),
    tries INTEGER NOT NULL DEFAULT 0 CHECK (tries >= 0),
    ended_at INTEGER,
    stand_in INTEGER NOT NULL DEFAULT 0, -- the answer is a random set; this never leaves the daemon
    error TEXT,
    error_detail TEXT,
    answer TEXT,
    CHECK ((ended_at IS NULL) = (state IN ('queued', 'running'))),
    CHECK ((answer IS NOT NULL) = (state = 'done')),
    CHECK ((error IS NOT NULL) = (state = 'failed'))
) STRICT;
CREATE INDEX jobs_by_dataset ON jobs (dataset);
CREATE INDEX jobs_unfinished ON jobs (number) WHERE ended_at IS NULL;
CREATE UNIQUE INDEX jobs_by_key ON jobs (token, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- Apart from jobs, so that a change of state does not rewrite a long body. It never holds agents.
CREATE TABLE job_bodies (
    job INTEGER PRIMARY KEY REFERENCES jobs,
    objective TEXT NOT NULL,
    matroid TEXT NOT NULL,
    body TEXT NOT NULL
) STRICT;

-- Each entry carries the running totals, so the balance is the last entry and there is no other copy of it.
CREATE TABLE ledger (
    dataset TEXT NOT NULL,
    sequence INTEGER NOT NULL,
    type TEXT NOT NULL CHECK (type IN ('open', 'charge', 'refund', 'budget')),
    job TEXT REFERENCES jobs (id),
    actor INTEGER NOT NULL REFERENCES tokens,
    payer INTEGER REFERENCES tokens, -- the job's author
    at INTEGER NOT NULL,
    epsilon INTEGER NOT NULL,
    delta INTEGER NOT NULL,
    budget_epsilon INTEGER NOT NULL CHECK (budget_epsilon <= 1000000000000000000),
    budget_delta INTEGER NOT NULL CHECK (budget_delta <= 1000000000000000000),
    spent_epsilon INTEGER NOT NULL,
    spent_delta INTEGER NOT NULL,
    payer_spent_epsilon INTEGER NOT NULL,
    payer_spent_delta INTEGER NOT NULL,
    PRIMARY KEY (dataset, sequence),
    CONSTRAINT within_budget
        CHECK (spent_epsilon BETWEEN 0 AND budget_epsilon AND spent_delta BETWEEN 0 AND budget_delta),
    CHECK ((type = 'open') = (sequence = 0)),
    CHECK (CASE WHEN type IN ('charge', 'refund') THEN job IS NOT NULL AND payer IS NOT NULL
                ELSE job IS NULL AND payer IS NULL AND epsilon = 0 AND delta = 0 END)
) STRICT, WITHOUT ROWID;
CREATE UNIQUE INDEX ledger_by_job ON ledger (job, type) WHERE job IS NOT NULL;
CREATE INDEX ledger_by_payer ON ledger (dataset, payer, sequence) WHERE payer IS NOT NULL;

CREATE TRIGGER ledger_is_never_changed BEFORE UPDATE ON ledger
BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;

CREATE TRIGGER ledger_is_never_cut BEFORE DELETE ON ledger
BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;

-- Each test is one look-up in an index. The first also stops INSERT OR REPLACE, which fires no delete trigger.
CREATE TRIGGER ledger_adds_up BEFORE INSERT ON ledger
BEGIN
    SELECT RAISE(ABORT, 'the ledger is append-only')
    WHERE EXISTS (SELECT 1 FROM ledger WHERE dataset = NEW.dataset AND sequence >= NEW.sequence)
       OR EXISTS (SELECT 1 FROM ledger WHERE job = NEW.job AND type = NEW.type);

    SELECT RAISE(ABORT, 'an entry must continue the totals of the one before it')
    WHERE CASE NEW.type WHEN 'open' THEN NEW.spent_epsilon != 0 OR NEW.spent_delta != 0 ELSE NOT EXISTS (
        SELECT 1 FROM ledger WHERE dataset = NEW.dataset AND sequence = NEW.sequence - 1
           AND spent_epsilon + NEW.epsilon = NEW.spent_epsilon AND spent_delta + NEW.delta = NEW.spent_delta
           AND (NEW.type = 'budget' OR (budget_epsilon = NEW.budget_epsilon AND budget_delta = NEW.budget_delta))
    ) END;

    SELECT RAISE(ABORT, 'a charge must be the price of its job')
    WHERE NEW.type = 'charge' AND NOT EXISTS (
        SELECT 1 FROM jobs WHERE id = NEW.job AND dataset = NEW.dataset AND token = NEW.payer
           AND epsilon = NEW.epsilon AND delta = NEW.delta);

    SELECT RAISE(ABORT, 'only a job that never started is refunded, and by what it was charged')
    WHERE NEW.type = 'refund' AND NOT EXISTS (
        SELECT 1 FROM jobs JOIN ledger ON ledger.job = jobs.id AND ledger.type = 'charge'
        WHERE jobs.id = NEW.job AND jobs.state = 'queued' AND ledger.dataset = NEW.dataset
          AND ledger.payer = NEW.payer AND ledger.epsilon = -NEW.epsilon AND ledger.delta = -NEW.delta);

    SELECT RAISE(ABORT, 'an entry must continue the totals of its payer')
    WHERE NEW.payer IS NOT NULL AND (NEW.payer_spent_epsilon - NEW.epsilon, NEW.payer_spent_delta - NEW.delta) != (
        SELECT coalesce(max(payer_spent_epsilon), 0), coalesce(max(payer_spent_delta), 0) FROM (
            SELECT payer_spent_epsilon, payer_spent_delta FROM ledger INDEXED BY ledger_by_payer
            WHERE dataset = NEW.dataset AND payer = NEW.payer ORDER BY sequence DESC LIMIT 1));

    SELECT RAISE(ABORT, 'a token cannot spend more than its share')
    FROM tokens WHERE id = NEW.payer AND NEW.type = 'charge'
     AND (NEW.payer_spent_epsilon > share_epsilon OR NEW.payer_spent_delta > share_delta);
END;

CREATE TRIGGER jobs_begin_unanswered BEFORE INSERT ON jobs
WHEN NEW.ended_at IS NOT NULL
  OR EXISTS (SELECT 1 FROM jobs WHERE id = NEW.id OR number = NEW.number)
  OR EXISTS (SELECT 1 FROM jobs WHERE token = NEW.token AND idempotency_key = NEW.idempotency_key)
BEGIN SELECT RAISE(ABORT, 'a new job has no answer and replaces no other'); END;

CREATE TRIGGER jobs_keep_their_terms
BEFORE UPDATE OF number, id, token, dataset, dataset_id, uploads, epsilon, delta ON jobs
BEGIN SELECT RAISE(ABORT, 'a job keeps the terms on which it was accepted'); END;

CREATE TRIGGER jobs_only_move_on BEFORE UPDATE ON jobs
BEGIN
    SELECT RAISE(ABORT, 'a job never goes back, and never changes once it has ended')
    WHERE OLD.ended_at IS NOT NULL OR (NEW.state = 'queued' AND OLD.state != 'queued');

    SELECT RAISE(ABORT, 'a private job runs only when it is paid for')
    WHERE NEW.state IN ('running', 'done') AND NOT (SELECT public FROM datasets WHERE id = NEW.dataset_id)
      AND (SELECT count(*) FROM ledger WHERE job = NEW.id) != 1;
END;

CREATE TRIGGER jobs_are_never_removed BEFORE DELETE ON jobs
BEGIN SELECT RAISE(ABORT, 'a job is never removed'); END;
