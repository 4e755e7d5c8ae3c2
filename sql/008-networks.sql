-- A network never changes. One that is deleted and stored again has a new id, by which caches tell them apart.
CREATE TABLE networks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    summary TEXT NOT NULL, -- the JSON that lists show, so that they need not read the bytes
    digest BLOB NOT NULL,
    bytes BLOB NOT NULL
) STRICT;
