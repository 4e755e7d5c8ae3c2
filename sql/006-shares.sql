-- Schema version 6: restored backups, room for answers, and grants and hashes that go with their rows.

-- A backup is written with a row here for each name in its ledger, whatever its schema version. So store/backup.c
-- has this statement too, letter for letter.
CREATE TABLE IF NOT EXISTS restored (dataset TEXT PRIMARY KEY, backup_at INTEGER NOT NULL) STRICT;

-- The ledger gains the type 'restore': what was spent after a backup was made. A CHECK can change only with its table.
CREATE TABLE old_ledger AS SELECT * FROM ledger;
DROP TABLE ledger;
CREATE TABLE ledger (
    dataset TEXT NOT NULL,
    sequence INTEGER NOT NULL,
    type TEXT NOT NULL CHECK (type IN ('open', 'charge', 'refund', 'budget', 'restore')),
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
    period TEXT NOT NULL DEFAULT '' CHECK (period = '' OR type NOT IN ('open', 'budget')),
    PRIMARY KEY (dataset, sequence),
    CONSTRAINT within_budget
        CHECK (spent_epsilon BETWEEN 0 AND budget_epsilon AND spent_delta BETWEEN 0 AND budget_delta),
    CHECK ((type = 'open') = (sequence = 0)),
    CHECK (CASE WHEN type IN ('charge', 'refund') THEN job IS NOT NULL AND payer IS NOT NULL
                WHEN type = 'restore' THEN job IS NULL AND payer IS NULL AND epsilon >= 0 AND delta >= 0
                ELSE job IS NULL AND payer IS NULL AND epsilon = 0 AND delta = 0 END)
) STRICT, WITHOUT ROWID;
INSERT INTO ledger SELECT * FROM old_ledger;
DROP TABLE old_ledger;

CREATE UNIQUE INDEX ledger_by_job ON ledger (job, type, period) WHERE job IS NOT NULL;
CREATE INDEX ledger_by_payer ON ledger (dataset, period, payer, sequence) WHERE payer IS NOT NULL;
CREATE INDEX ledger_by_period ON ledger (dataset, period, sequence);

CREATE TRIGGER ledger_is_never_changed BEFORE UPDATE ON ledger
BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;

CREATE TRIGGER ledger_is_never_cut BEFORE DELETE ON ledger
BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;

-- The first test also stops INSERT OR REPLACE, which fires no delete trigger.
CREATE TRIGGER ledger_adds_up BEFORE INSERT ON ledger
BEGIN
    SELECT RAISE(ABORT, 'the ledger is append-only')
    WHERE EXISTS (SELECT 1 FROM ledger WHERE dataset = NEW.dataset AND sequence >= NEW.sequence)
       OR EXISTS (SELECT 1 FROM ledger WHERE job = NEW.job AND type = NEW.type AND period = NEW.period);

    SELECT RAISE(ABORT, 'an entry must continue the totals of the one before it')
    WHERE (NEW.type != 'open' AND NOT EXISTS (
        SELECT 1 FROM ledger WHERE dataset = NEW.dataset AND sequence = NEW.sequence - 1
           AND (NEW.type = 'budget' OR (budget_epsilon = NEW.budget_epsilon AND budget_delta = NEW.budget_delta))))
       OR (NEW.spent_epsilon - NEW.epsilon, NEW.spent_delta - NEW.delta) != (
        SELECT coalesce(max(spent_epsilon), 0), coalesce(max(spent_delta), 0) FROM (
            SELECT spent_epsilon, spent_delta FROM ledger INDEXED BY ledger_by_period
            WHERE dataset = NEW.dataset AND period = NEW.period ORDER BY sequence DESC LIMIT 1));

    SELECT RAISE(ABORT, 'a budget must cover what each period has spent')
    WHERE NEW.type = 'budget' AND EXISTS (
        SELECT 1 FROM balances WHERE dataset = NEW.dataset AND period != ''
           AND (spent_epsilon > NEW.budget_epsilon OR spent_delta > NEW.budget_delta));

    SELECT RAISE(ABORT, 'a charge must be the price of its job')
    WHERE NEW.type = 'charge' AND NOT EXISTS (
        SELECT 1 FROM jobs WHERE id = NEW.job AND dataset = NEW.dataset AND token = NEW.payer
           AND epsilon = NEW.epsilon AND delta = NEW.delta);

    SELECT RAISE(ABORT, 'a charge must be in a period of its job')
    FROM jobs WHERE id = NEW.job AND NEW.type = 'charge'
     AND (instr(NEW.period, ',') OR NOT instr(',' || coalesce(periods, '') || ',', ',' || NEW.period || ','));

    SELECT RAISE(ABORT, 'only a job that never started is refunded, and by what it was charged')
    WHERE NEW.type = 'refund' AND NOT EXISTS (
        SELECT 1 FROM jobs JOIN ledger ON ledger.job = jobs.id AND ledger.type = 'charge'
        WHERE jobs.id = NEW.job AND jobs.state = 'queued' AND ledger.dataset = NEW.dataset
          AND ledger.period = NEW.period AND ledger.payer = NEW.payer
          AND ledger.epsilon = -NEW.epsilon AND ledger.delta = -NEW.delta);

    SELECT RAISE(ABORT, 'an entry must continue the totals of its payer')
    WHERE NEW.payer IS NOT NULL AND (NEW.payer_spent_epsilon - NEW.epsilon, NEW.payer_spent_delta - NEW.delta) != (
        SELECT coalesce(max(payer_spent_epsilon), 0), coalesce(max(payer_spent_delta), 0) FROM (
            SELECT payer_spent_epsilon, payer_spent_delta FROM ledger INDEXED BY ledger_by_payer
            WHERE dataset = NEW.dataset AND period = NEW.period AND payer = NEW.payer ORDER BY sequence DESC LIMIT 1));

    SELECT RAISE(ABORT, 'a token cannot spend more than its share')
    FROM tokens WHERE id = NEW.payer AND NEW.type = 'charge'
     AND (NEW.payer_spent_epsilon > share_epsilon OR NEW.payer_spent_delta > share_delta);

    SELECT RAISE(ABORT, 'a restored dataset pays for nothing until its owner has said what was spent')
    FROM restored WHERE dataset = NEW.dataset AND NEW.type = 'charge' AND NEW.epsilon + NEW.delta > 0;
END;

-- The most that a job's end can store. Until then it counts against the quota and the disk's free space.
ALTER TABLE jobs ADD COLUMN promised_bytes INTEGER NOT NULL DEFAULT 0;
ALTER TABLE tokens ADD COLUMN promised_bytes INTEGER NOT NULL DEFAULT 0;

CREATE TRIGGER promises_count AFTER INSERT ON jobs
BEGIN UPDATE tokens SET promised_bytes = promised_bytes + NEW.promised_bytes WHERE id = NEW.token; END;

CREATE TRIGGER promises_recount AFTER UPDATE OF ended_at ON jobs WHEN NEW.ended_at IS NOT NULL
BEGIN UPDATE tokens SET promised_bytes = promised_bytes - NEW.promised_bytes WHERE id = NEW.token; END;

-- A sketch counts for what was promised, since its true size depends on its counts.
DROP TRIGGER sketches_count;
DROP TRIGGER sketches_recount;

CREATE TRIGGER sketches_count AFTER INSERT ON sketches
BEGIN
    UPDATE tokens SET stored_bytes = stored_bytes + max(jobs.promised_bytes, 1048576)
    FROM jobs WHERE jobs.number = NEW.job AND tokens.id = jobs.token;
END;

CREATE TRIGGER sketches_recount AFTER DELETE ON sketches
BEGIN
    UPDATE tokens SET stored_bytes = stored_bytes - max(jobs.promised_bytes, 1048576)
    FROM jobs WHERE jobs.number = OLD.job AND tokens.id = jobs.token;
END;

-- Deleting a ground set writes as many zeros to the log, so there must always be room for the largest.
CREATE INDEX ground_sets_by_size ON ground_sets (length(bytes));
CREATE INDEX ground_sets_by_token ON ground_sets (token);

-- A grant ends with its dataset. One that was given for a name not yet in use still waits for it.
CREATE TRIGGER grants_go_with_their_dataset AFTER UPDATE OF deleted_at ON datasets
BEGIN DELETE FROM grants WHERE dataset = NEW.name; END;

DELETE FROM grants WHERE (SELECT created_at FROM tokens WHERE id = token)
    < (SELECT deleted_at FROM datasets WHERE name = dataset ORDER BY id DESC LIMIT 1);

-- The hash of a request that held agents could confirm a guess at them, so any erasure from its dataset overwrites
-- it. Rows here are only appended and never change their size, so SQLite leaves no copy of one behind.
CREATE TABLE inline_hashes (
    job INTEGER PRIMARY KEY REFERENCES jobs,
    hash BLOB NOT NULL CHECK (length(hash) = 32)
) STRICT;

CREATE TRIGGER inline_hashes_go_with_any_row AFTER UPDATE OF digest ON uploads WHEN OLD.digest IS NOT NULL
BEGIN
    UPDATE inline_hashes SET hash = zeroblob(32)
    WHERE (SELECT dataset_id FROM jobs WHERE number = job) = NEW.dataset;
END;

-- Earlier releases did not record which requests held agents, but only an owner's could.
INSERT INTO inline_hashes SELECT number, request_hash FROM jobs
WHERE request_hash IS NOT NULL AND (SELECT role FROM tokens WHERE id = token) = 'owner' ORDER BY number;

DROP TRIGGER jobs_only_move_on;
UPDATE jobs SET request_hash = NULL WHERE number IN (SELECT job FROM inline_hashes);
CREATE TRIGGER jobs_only_move_on BEFORE UPDATE ON jobs
BEGIN
    SELECT RAISE(ABORT, 'a job never goes back, and never changes once it has ended')
    WHERE OLD.ended_at IS NOT NULL OR (NEW.state = 'queued' AND OLD.state != 'queued');

    SELECT RAISE(ABORT, 'a private job runs only when it is paid for')
    WHERE NEW.state IN ('running', 'done') AND NEW.sketch IS NULL
      AND NOT (SELECT public FROM datasets WHERE id = NEW.dataset_id)
      AND (SELECT total(CASE type WHEN 'charge' THEN 1 ELSE -1 END) FROM ledger WHERE job = NEW.id)
          != 1 + coalesce(length(NEW.periods) - length(replace(NEW.periods, ',', '')), 0);
END;
