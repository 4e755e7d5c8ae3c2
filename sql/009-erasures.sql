-- When rows were taken out of a dataset, for its statement. Like the ledger it goes by the dataset's name, and outlives
-- it. It holds nothing that depends on a row: no id, and not even whether an id was found.
CREATE TABLE erasures (
    dataset TEXT NOT NULL,
    at INTEGER NOT NULL,
    -- 'unrecorded' says that people may have been erased before `at`, when no record was kept.
    type TEXT NOT NULL CHECK (type IN ('people', 'upload', 'unrecorded')),
    actor INTEGER REFERENCES tokens,
    count INTEGER NOT NULL, -- of the ids that were asked for, or of the uploads
    had_ids INTEGER, -- of an upload, if known: what a person was in the answers that it gave
    CHECK ((actor IS NOT NULL) = (type = 'people'))
) STRICT;
CREATE INDEX erasures_by_dataset ON erasures (dataset, at);

INSERT INTO erasures (dataset, at, type, count)
SELECT DISTINCT name, unixepoch() * 1000, 'unrecorded', 0 FROM datasets;

INSERT INTO erasures (dataset, at, type, count)
SELECT name, removed_at, 'upload', 1 FROM uploads JOIN datasets ON datasets.id = dataset WHERE removed_at IS NOT NULL;

-- An upload's own row goes when its dataset is deleted.
CREATE TRIGGER removals_are_recorded AFTER UPDATE OF removed_at ON uploads WHEN OLD.removed_at IS NULL
BEGIN
    INSERT INTO erasures (dataset, at, type, count, had_ids)
    SELECT name, NEW.removed_at, 'upload', 1, OLD.named_rows = OLD.rows FROM datasets WHERE id = NEW.dataset;
END;
