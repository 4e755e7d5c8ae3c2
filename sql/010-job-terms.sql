-- A job's `where`, `fair`, `parts_by`, `network` and `network_unit`, as a JSON object. They are shown from its
-- acceptance on, and outlive its request and its network.
ALTER TABLE job_bodies ADD COLUMN terms TEXT;

-- A job has rows in the ledger for each of its periods, even if it is free or is refunded.
DROP VIEW job_bytes;
CREATE VIEW job_bytes AS
SELECT number, token,
       512 * (1 + coalesce(length(periods) - length(replace(periods, ',', '')), 0))
       + length(CAST(objective || matroid || body || coalesce(terms, '') || coalesce(answer, '') || coalesce(details, '')
                     AS BLOB)) AS bytes
FROM jobs JOIN job_bodies ON job = number;
