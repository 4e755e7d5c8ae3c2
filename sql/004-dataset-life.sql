-- A dataset's life: uploads that can be removed, people who can be erased, and a budget for each period.

-- Periods. The period '' is the whole life of a dataset that has one budget. A list of periods is their names
-- with commas between, which no name holds.

ALTER TABLE datasets ADD COLUMN per_period INTEGER NOT NULL DEFAULT 0 CHECK (per_period IN (0, NOT public));
ALTER TABLE jobs ADD COLUMN periods TEXT CHECK (periods != ''); -- it reads and pays in each; NULL is the period ''
ALTER TABLE ledger ADD COLUMN period TEXT NOT NULL DEFAULT '' CHECK (period = '' OR job IS NOT NULL);

-- Every period that an upload has named. It outlives its rows, so the list says nothing about them.
CREATE TABLE periods (
    dataset TEXT NOT NULL,
    name TEXT NOT NULL CHECK (name != '' AND instr(name, ',') = 0),
    PRIMARY KEY (dataset, name)
) STRICT, WITHOUT ROWID;

-- An entry's totals are now those of its period. The budget is still that of the dataset's last entry.
DROP INDEX ledger_by_job;
DROP INDEX ledger_by_payer;
CREATE UNIQUE INDEX ledger_by_job ON ledger (job, type, period) WHERE job IS NOT NULL;
CREATE INDEX ledger_by_payer ON ledger (dataset, period, payer, sequence) WHERE payer IS NOT NULL;
CREATE INDEX ledger_by_period ON ledger (dataset, period, sequence);

CREATE VIEW balances AS
SELECT dataset, period, spent_epsilon, spent_delta FROM ledger AS entry
WHERE sequence = (SELECT max(sequence) FROM ledger WHERE dataset = entry.dataset AND period = entry.period);

-- The first test also stops INSERT OR REPLACE, which fires no delete trigger.
DROP TRIGGER ledger_adds_up;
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
END;

DROP TRIGGER jobs_only_move_on;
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

CREATE TRIGGER jobs_name_their_periods BEFORE INSERT ON jobs
WHEN CASE WHEN (SELECT per_period FROM datasets WHERE id = NEW.dataset_id)
          THEN NEW.periods IS NULL AND (NEW.epsilon > 0 OR NEW.delta > 0) ELSE NEW.periods IS NOT NULL END
BEGIN SELECT RAISE(ABORT, 'a job pays in periods exactly if its dataset has a budget for each'); END;

CREATE TRIGGER jobs_keep_their_periods BEFORE UPDATE OF periods ON jobs
BEGIN SELECT RAISE(ABORT, 'a job keeps the terms on which it was accepted'); END;

CREATE TRIGGER datasets_keep_their_periods BEFORE UPDATE OF per_period ON datasets
BEGIN SELECT RAISE(ABORT, 'a budget never changes between a whole life and each period'); END;

CREATE TRIGGER datasets_continue_their_periods BEFORE INSERT ON datasets
WHEN EXISTS (SELECT 1 FROM balances WHERE dataset = NEW.name AND (period != '') != NEW.per_period
                AND (spent_epsilon > 0 OR spent_delta > 0))
BEGIN SELECT RAISE(ABORT, 'a budget never changes between a whole life and each period'); END;

-- Uploads. Each now states its own size, where it stated the dataset's totals.

ALTER TABLE uploads RENAME TO old_uploads;
ALTER TABLE blocks RENAME TO old_blocks;
DROP INDEX uploads_by_digest;

-- An upload counts from the moment that it gets its sequence number. Until then its blocks are only staged. A removed
-- one keeps that number and its period, and nothing of its rows.
CREATE TABLE uploads (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    dataset INTEGER NOT NULL REFERENCES datasets,
    period TEXT NOT NULL DEFAULT '',
    sequence INTEGER CHECK (sequence > 0),
    created_at INTEGER NOT NULL,
    removed_at INTEGER,
    -- The digest and the sizes leave out the rows that were erased.
    digest BLOB, -- of the decoded rows, in any order
    rows INTEGER NOT NULL DEFAULT 0,
    named_rows INTEGER NOT NULL DEFAULT 0, -- those that have an agent id
    people INTEGER NOT NULL DEFAULT 0, -- the sum of the rows' counts
    entries INTEGER NOT NULL DEFAULT 0,
    numbers INTEGER NOT NULL DEFAULT 0,
    batch BLOB, -- a keyed hash of the batch id
    label TEXT,
    reading TEXT, -- how its file was read
    UNIQUE (dataset, sequence),
    CHECK ((digest IS NOT NULL) = (sequence IS NOT NULL AND removed_at IS NULL))
) STRICT;
CREATE INDEX uploads_by_digest ON uploads (dataset, digest, batch);

-- When SQLite rebalances a table, it can leave a copy of a row's start in the unused middle of a page, which
-- secure_delete never overwrites. The spacer is a page long, so all of `bytes` lies on overflow pages, which are
-- never copied, and are overwritten when they are freed.
CREATE TABLE blocks (
    id INTEGER PRIMARY KEY,
    upload INTEGER NOT NULL REFERENCES uploads DEFERRABLE INITIALLY DEFERRED,
    position INTEGER NOT NULL,
    spacer BLOB NOT NULL DEFAULT (zeroblob(16384)),
    bytes BLOB NOT NULL,
    UNIQUE (upload, position)
) STRICT;

-- An erasure commits by marking rows, which no reader then gets. The blocks are rewritten afterwards, one at a time.
CREATE TABLE erased_rows (
    block INTEGER PRIMARY KEY REFERENCES blocks ON DELETE CASCADE,
    marks BLOB NOT NULL -- a bit for each row of the block
) STRICT;

INSERT INTO uploads (id, dataset, sequence, created_at, digest, batch, rows, named_rows, people, entries, numbers)
SELECT this.id, this.dataset, this.sequence, this.created_at, this.digest, this.batch,
       coalesce(this.total_rows - coalesce(last.total_rows, 0), 0),
       coalesce(this.total_named_rows - coalesce(last.total_named_rows, 0), 0),
       coalesce(this.total_rows - coalesce(last.total_rows, 0), 0),
       coalesce(this.total_entries - coalesce(last.total_entries, 0), 0),
       coalesce(this.total_numbers - coalesce(last.total_numbers, 0), 0)
FROM old_uploads AS this LEFT JOIN old_uploads AS last ON last.dataset = this.dataset AND last.sequence = this.sequence - 1;

-- Each block moves into the pages that it has just freed, so the file hardly grows. The statement must not be able to
-- fail on its own, by a constraint, an immediate foreign key or a function, or SQLite would keep every page in memory
-- in order to undo it.
CREATE TABLE one_spacer AS SELECT zeroblob(16384) AS spacer;
CREATE TRIGGER blocks_move AFTER DELETE ON old_blocks
BEGIN
    INSERT OR ROLLBACK INTO blocks (id, upload, position, spacer, bytes)
    SELECT OLD.id, OLD.upload, OLD.position, spacer, OLD.bytes FROM one_spacer;
END;
DELETE FROM old_blocks;
DROP TABLE one_spacer;
DROP TABLE old_blocks;
DROP TABLE old_uploads;

CREATE TRIGGER uploads_name_their_period BEFORE INSERT ON uploads
WHEN (NEW.period != '') != (SELECT per_period FROM datasets WHERE id = NEW.dataset)
BEGIN SELECT RAISE(ABORT, 'an upload has a period exactly if its dataset has a budget for each'); END;

-- Rows that moved to another period would meet a fresh budget.
CREATE TRIGGER uploads_stay_in_their_period BEFORE UPDATE OF id, dataset, period ON uploads
BEGIN SELECT RAISE(ABORT, 'rows stay in the period that they were uploaded to'); END;

CREATE TRIGGER blocks_stay_in_their_upload BEFORE UPDATE OF upload ON blocks
BEGIN SELECT RAISE(ABORT, 'rows stay in the period that they were uploaded to'); END;
