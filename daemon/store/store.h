/* The state folder and its one database. Nothing outside this folder speaks SQL.
 *
 * Any thread may call any function at any time. A write is one transaction, durable when it returns; a read
 * sees only what is committed and never waits for a write. Times are milliseconds since 1970.
 * The caller releases a record, a list or a text that a function fills, whether or not that succeeds.
 */
#ifndef STORE_STORE_H
#define STORE_STORE_H

#include "base/buffer.h"
#include "base/fault.h"
#include "proto/limits.h"

#include <stddef.h>

#define STORE_FILE "hushpick.db"

enum {
    NAME_SIZE = LIMIT_NAME_LENGTH + 1
};

enum store_mode {
    STORE_SERVE, /* locks the folder, creates or upgrades what is in it, and sweeps up after a crash */
    STORE_VISIT  /* for maintenance, whether or not a daemon serves the folder; the database must exist */
};

struct store;

/* A folder that another daemon serves, and a newer or foreign database, are refused untouched. */
MUST_CHECK struct store *store_open(const char *folder, enum store_mode mode, struct fault *fault);

/* Was the database written by an earlier release? A visit can then only back it up and check it. */
bool store_is_outdated(const struct store *store);

/* No other call may be under way. Does nothing to NULL. */
void store_close(struct store *store);

int64_t store_now(void);

/* One page of a list. A visitor's record lasts for the call, and its failure ends the list. */
struct page {
    uint32_t limit;        /* at least 1 */
    const char *after;     /* an earlier page's `next`, or NULL */
    char next[NAME_SIZE];  /* result: empty on the last page */
    struct buffer entries; /* result of a list that takes no visitor: JSON, with commas between */
};

#endif
