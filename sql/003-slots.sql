-- Schema version 3: jobs that are held by default. The owner may now see `stand_in`, and nobody else.

-- The daemon chose `release_at`, and not the dataset's release_seconds. Such a job can be cancelled.
ALTER TABLE jobs ADD COLUMN release_is_automatic INTEGER NOT NULL DEFAULT 0;

-- The work outlasted what public facts had allowed for, so its time said something about the data. For the owner only.
ALTER TABLE jobs ADD COLUMN overran INTEGER NOT NULL DEFAULT 0;
