-- Schema version 2: sketches, labels, quotas of stored bytes, and ground sets that can be deleted.

ALTER TABLE tokens ADD COLUMN access TEXT NOT NULL DEFAULT 'full' CHECK (access IN ('full', 'sketches'));
ALTER TABLE tokens ADD COLUMN quota_bytes INTEGER CHECK (quota_bytes >= 0); -- NULL for the default
ALTER TABLE tokens ADD COLUMN stored_bytes INTEGER NOT NULL DEFAULT 0; -- kept by the triggers below

-- A deleted ground set keeps its row, without its bytes, because jobs name it. Storing the name again begins a new
-- generation, so that an earlier job is never read against other items.
ALTER TABLE ground_sets ADD COLUMN generation INTEGER NOT NULL DEFAULT 0;
ALTER TABLE ground_sets ADD COLUMN deleted_at INTEGER;
CREATE INDEX ground_sets_in_use ON ground_sets (name, generation) WHERE deleted_at IS NULL; -- spares reading the bytes
ALTER TABLE jobs ADD COLUMN ground_set_generation INTEGER NOT NULL DEFAULT 0;
CREATE INDEX jobs_by_ground_set ON jobs (ground_set) WHERE ground_set IS NOT NULL;

ALTER TABLE jobs ADD COLUMN label TEXT;
ALTER TABLE jobs ADD COLUMN rank INTEGER;
ALTER TABLE jobs ADD COLUMN sketch TEXT; -- the id of the sketch that it runs on
ALTER TABLE jobs ADD COLUMN details TEXT; -- a JSON object: what its answer shows beside `answer`

-- A sketch has the id of the job that made it, and is committed with that job's end.
CREATE TABLE sketches (
    job INTEGER PRIMARY KEY REFERENCES jobs,
    bytes BLOB NOT NULL
) STRICT;

CREATE TRIGGER sketches_come_from_running_jobs BEFORE INSERT ON sketches
WHEN EXISTS (SELECT 1 FROM sketches WHERE job = NEW.job)
  OR NOT EXISTS (SELECT 1 FROM jobs WHERE number = NEW.job AND purpose = 'sketch' AND ended_at IS NULL)
BEGIN SELECT RAISE(ABORT, 'one charge buys one sketch'); END;

CREATE TRIGGER sketches_never_change BEFORE UPDATE ON sketches
BEGIN SELECT RAISE(ABORT, 'a sketch never changes'); END;

CREATE TRIGGER sketches_go_with_their_dataset AFTER UPDATE OF deleted_at ON datasets
BEGIN DELETE FROM sketches WHERE job IN (SELECT number FROM jobs WHERE dataset = NEW.name AND dataset_id = NEW.id); END;

-- What each token has stored. A job counts as its request, its answer, and 512 bytes for its rows. A sketch counts as
-- 1 MiB, because its true size depends on its counts.
CREATE VIEW job_bytes AS
SELECT number, token,
       512 + length(CAST(objective || matroid || body || coalesce(answer, '') || coalesce(details, '') AS BLOB)) AS bytes
FROM jobs JOIN job_bodies ON job = number;

UPDATE tokens SET stored_bytes = (SELECT coalesce(sum(length(bytes)), 0) FROM ground_sets WHERE token = tokens.id)
                               + (SELECT coalesce(sum(bytes), 0) FROM job_bytes WHERE token = tokens.id);

CREATE TRIGGER ground_sets_count AFTER INSERT ON ground_sets
BEGIN UPDATE tokens SET stored_bytes = stored_bytes + length(NEW.bytes) WHERE id = NEW.token; END;

CREATE TRIGGER ground_sets_recount AFTER UPDATE OF bytes ON ground_sets
BEGIN
    UPDATE tokens SET stored_bytes = stored_bytes - length(OLD.bytes) WHERE id = OLD.token;
    UPDATE tokens SET stored_bytes = stored_bytes + length(NEW.bytes) WHERE id = NEW.token;
END;

CREATE TRIGGER requests_count AFTER INSERT ON job_bodies
BEGIN
    UPDATE tokens SET stored_bytes = stored_bytes + (SELECT bytes FROM job_bytes WHERE number = NEW.job)
    WHERE id = (SELECT token FROM jobs WHERE number = NEW.job);
END;

CREATE TRIGGER requests_recount AFTER UPDATE ON job_bodies
BEGIN
    UPDATE tokens SET stored_bytes = stored_bytes + length(CAST(NEW.objective || NEW.matroid || NEW.body AS BLOB))
                                                  - length(CAST(OLD.objective || OLD.matroid || OLD.body AS BLOB))
    WHERE id = (SELECT token FROM jobs WHERE number = NEW.job);
END;

CREATE TRIGGER answers_count AFTER UPDATE OF answer ON jobs WHEN NEW.answer IS NOT NULL
BEGIN
    UPDATE tokens SET stored_bytes = stored_bytes + length(CAST(NEW.answer || coalesce(NEW.details, '') AS BLOB))
    WHERE id = NEW.token;
END;

CREATE TRIGGER sketches_count AFTER INSERT ON sketches
BEGIN
    UPDATE tokens SET stored_bytes = stored_bytes + 1048576 WHERE id = (SELECT token FROM jobs WHERE number = NEW.job);
END;

CREATE TRIGGER sketches_recount AFTER DELETE ON sketches
BEGIN
    UPDATE tokens SET stored_bytes = stored_bytes - 1048576 WHERE id = (SELECT token FROM jobs WHERE number = OLD.job);
END;

-- A job on a sketch reads no agents, so it has no price and no entry in the ledger.
CREATE TRIGGER jobs_on_sketches_are_free BEFORE INSERT ON jobs
WHEN NEW.sketch IS NOT NULL AND (NEW.epsilon != 0 OR NEW.delta != 0 OR NEW.purpose != 'selection')
BEGIN SELECT RAISE(ABORT, 'a job on a sketch is a free selection'); END;

CREATE TRIGGER jobs_keep_their_source BEFORE UPDATE OF purpose, sketch ON jobs
BEGIN SELECT RAISE(ABORT, 'a job keeps the terms on which it was accepted'); END;

DROP TRIGGER jobs_only_move_on;
CREATE TRIGGER jobs_only_move_on BEFORE UPDATE ON jobs
BEGIN
    SELECT RAISE(ABORT, 'a job never goes back, and never changes once it has ended')
    WHERE OLD.ended_at IS NOT NULL OR (NEW.state = 'queued' AND OLD.state != 'queued');

    SELECT RAISE(ABORT, 'a private job runs only when it is paid for')
    WHERE NEW.state IN ('running', 'done') AND NEW.sketch IS NULL
      AND NOT (SELECT public FROM datasets WHERE id = NEW.dataset_id)
      AND (SELECT count(*) FROM ledger WHERE job = NEW.id) != 1;
END;
