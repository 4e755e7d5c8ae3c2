/* The datasets, ground sets and networks of one store: their caches, and every change to a dataset, one at a
 * time.
 *
 * Changes are for owners, and the caller checks the role.
 * `name` must be valid. `dataset` is the result, which the caller releases in any case.
 */
#ifndef DATA_CATALOGUE_H
#define DATA_CATALOGUE_H

#include "data/cache.h"
#include "request/declaration.h"
#include "store/datasets.h"
#include "store/public_files.h"

struct catalogue {
    struct store *store;
    uint64_t upload_bytes;

    /* Apart, so that what is public is never pushed out by what is private. */
    struct cache populations; /* of private datasets */
    struct cache public_populations;
    struct cache files[FILE_KIND_COUNT];

    pthread_mutex_t declaring; /* held from reading a dataset's declaration until changing it */

    /* The job runtime sets these, and they are called with no lock held. The first is told of each job that a
     * deletion has cancelled. The second asks that running jobs on a dataset begin again, on its new rows. */
    void (*cancelled)(void *context, struct stored_job *job);
    void (*rows_erased)(void *context, int64_t dataset);
    void *cancelled_context;
};

static inline struct cache *catalogue_rows(struct catalogue *catalogue, bool is_public)
{
    return is_public ? &catalogue->public_populations : &catalogue->populations;
}

/* Frees the memory of the rows that no job is reading. */
static inline void catalogue_forget_rows(struct catalogue *catalogue)
{
    cache_clear(&catalogue->populations);
    cache_clear(&catalogue->public_populations);
}

/* The store must outlive it. */
MUST_CHECK struct catalogue *catalogue_new(struct store *store, size_t cache_bytes, uint64_t upload_bytes,
                                           struct fault *fault);

/* No view, intake or job may still use it. Accepts NULL. */
void catalogue_free(struct catalogue *catalogue);

/* Holds a ground set or a network in its cache, and sets its `version`. */
MUST_CHECK struct cache_entry *catalogue_hold(struct catalogue *catalogue, struct public_file *file,
                                              struct fault *fault);

/* With `declaring` held: the stored dataset if `wanted` describes it, or a draft if there is
 * none. An inline declaration also matches the dataset as it was before any change. */
MUST_CHECK bool catalogue_match(struct catalogue *catalogue, const struct caller *caller, const char *name,
                                const struct declaration *wanted, bool is_inline,
                                struct stored_dataset *dataset, struct fault *fault);

/* `created` is false if the same was declared before; anything else under the name is ERROR_CONFLICT. */
MUST_CHECK bool catalogue_declare(struct catalogue *catalogue, const struct caller *caller, const char *name,
                                  struct span body, struct stored_dataset *dataset, bool *created,
                                  struct fault *fault);

MUST_CHECK bool catalogue_change(struct catalogue *catalogue, const struct caller *caller, const char *name,
                                 struct span body, struct stored_dataset *dataset, struct fault *fault);

/* Tells the job runtime of jobs that the store has cancelled. */
void catalogue_announce(struct catalogue *catalogue, const struct job_list *cancelled);

/* Returns once the rows are gone from the database and its log, which takes seconds for each gigabyte. */
MUST_CHECK bool catalogue_delete(struct catalogue *catalogue, const struct caller *caller, const char *name,
                                 struct fault *fault);

#endif
