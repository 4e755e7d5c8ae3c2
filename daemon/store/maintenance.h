/* Backup and check. Both read one consistent snapshot, and are safe while a daemon serves the folder. */
#ifndef STORE_MAINTENANCE_H
#define STORE_MAINTENANCE_H

#include "store/store.h"

/* Writes a whole database to `path`, with mode 0600, or else nothing. Never replaces a file. In the copy,
 * each private dataset awaits store_reconcile(), and the paid jobs that were unfinished have failed. */
MUST_CHECK bool store_backup(struct store *store, const char *path, struct fault *fault);

/* Checks the file, the schema, every block of agents, and the ledger against the jobs. Fails with the first
 * thing that is wrong. An outdated database is checked as an upgrade would leave it, and stays as it was.
 * The `summary` is lines for someone who can read the folder, and nobody else. */
MUST_CHECK bool store_check(struct store *store, struct buffer *summary, struct fault *fault);

#endif
