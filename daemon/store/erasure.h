/* Takes rows out of a dataset, in two steps.
 *
 * 1. One short transaction decides it: from then on no reader gets the rows, and a crash cannot bring them
 *    back. Until then nothing has changed. It never touches the ledger, the periods or a job. It notes
 *    the time for the dataset's statement, with nothing that depends on the rows.
 * 2. store_erase() overwrites them, a block at a time. If that breaks off, any later call finishes it, and so
 *    does the next start.
 *
 * To reach the caches and the jobs under way as well, use data/removal.h.
 */
#ifndef STORE_ERASURE_H
#define STORE_ERASURE_H

#include "store/datasets.h"
#include "store/id_hash.h"

MUST_CHECK bool store_remove_upload(struct store *store, const struct caller *caller, int64_t dataset,
                                    int64_t number, struct fault *fault);

/* Removes the uploads that began before `time`. Writes nothing if there are none. */
MUST_CHECK bool store_remove_uploads_before(struct store *store, int64_t dataset, int64_t time, bool *removed,
                                            struct fault *fault);

struct erasure {
    struct id_table agents; /* the hashes of their ids */
    bool *found;            /* result: for each of them, whether it had a row */
    uint64_t rows;          /* result */
};

/* Reads every block that has agent ids, and holds a bit for each row of those that change. Meanwhile only
 * this dataset's uploads and removals wait. */
MUST_CHECK bool store_remove_agents(struct store *store, const struct caller *caller,
                                    const struct stored_dataset *dataset, struct erasure *erasure,
                                    struct fault *fault);

/* Overwrites the rows that were removed, those of deleted datasets and those of uploads that broke off, and
 * empties the log that may hold copies. ERROR_BUSY if a backup or another long read keeps the log in use. */
MUST_CHECK bool store_erase(struct store *store, struct fault *fault);

/* The same for one dataset, which so never waits for the rows of another. */
MUST_CHECK bool store_erase_in(struct store *store, int64_t dataset, struct fault *fault);

/* Has either failed, with no store_erase() succeeding since? */
bool store_owes_erasure(struct store *store);

#endif
