-- Schema version 5: one scheme of holding.

-- Every held job is now queued at first and can be cancelled, also under release_seconds.
-- An owner's paid job is done before its release_at. Until then it is running for everyone else.
ALTER TABLE jobs DROP COLUMN release_is_automatic;

-- The noisy size of the rows that a job has paid for. A job that runs again uses the same one.
CREATE TABLE censuses (
    job INTEGER PRIMARY KEY REFERENCES jobs,
    agents INTEGER NOT NULL,
    length INTEGER NOT NULL
) STRICT;
