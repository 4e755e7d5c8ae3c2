/* Datasets' declarations and balances. A dataset that the caller was not granted does not exist for them.
 *
 * The store keeps a declaration as the text that it was handed. To change anything, use data/catalogue.h,
 * which understands that text and knows the jobs that are under way.
 */
#ifndef STORE_DATASETS_H
#define STORE_DATASETS_H

#include "store/job_records.h"
#include "store/periods.h"

enum {
    DATASET_KEY_BYTES = 32
};

struct upload;

struct stored_dataset {
    int64_t id; /* a name that is deleted and declared again gets a new one */
    char name[NAME_SIZE];
    bool is_public;
    bool per_period; /* each period has the whole budget to itself */
    char *declaration;
    char *first_declaration; /* as it was before any change */

    struct amount budget; /* these are zero if it is public */
    struct amount spent;  /* with periods, the most that any of them has spent */
    struct amount remaining;
    struct amount available; /* to the caller: `remaining`, or what is left of their share if that is less */
    struct periods periods;
    int64_t restored_from; /* the time of a backup, until the owner has said what was spent since; or 0 */

    /* The rest is never shown. */
    int64_t uploads; /* the number of the last one, even if that was removed */
    unsigned char key[DATASET_KEY_BYTES];
};

typedef bool dataset_visitor(void *context, const struct stored_dataset *dataset, struct fault *fault);

/* A `caller` of NULL is the daemon itself, which sees everything. */
MUST_CHECK bool store_read_dataset(struct store *store, const struct caller *caller, const char *name,
                                   struct stored_dataset *dataset, struct fault *fault);

/* Of a dataset that may have been deleted since. */
MUST_CHECK bool store_read_declaration(struct store *store, int64_t dataset, struct buffer *text,
                                       struct fault *fault);

/* By name. */
MUST_CHECK bool store_list_datasets(struct store *store, const struct caller *caller, struct page *page,
                                    dataset_visitor *visit, void *context, struct fault *fault);

/* Does nothing to a zeroed dataset. */
void stored_dataset_release(struct stored_dataset *dataset);

/* Gives a new dataset its name and its key, so that rows can be packed for it before it is stored. */
void stored_dataset_draft(struct stored_dataset *dataset, const char *name);

/* These two bring `dataset` up to date if they succeed.
 *
 * Stores a draft in which `is_public`, `per_period`, `declaration` and `budget` are set, and any inline rows
 * for it or for a dataset that is stored already. A name that was deleted goes on with its old ledger, so its
 * budget must cover what was spent. */
MUST_CHECK bool store_put_dataset(struct store *store, const struct caller *caller,
                                  struct stored_dataset *dataset, struct upload *inline_rows,
                                  struct fault *fault);

/* ERROR_CONFLICT if the budget is below what is spent. */
MUST_CHECK bool store_change_dataset(struct store *store, const struct caller *caller,
                                     struct stored_dataset *dataset, const char *declaration,
                                     struct amount budget, struct fault *fault);

/* For a name that is not in use: its ledger's balance, and its last `declaration`, or NULL if it is new. */
MUST_CHECK bool store_read_deleted_dataset(struct store *store, const char *name, struct stored_dataset *last,
                                           struct fault *fault);

/* Forgets the dataset and its key, and cancels its unfinished jobs. The rows stay until store_erase(). */
MUST_CHECK bool store_delete_dataset(struct store *store, const struct caller *caller,
                                     const struct stored_dataset *dataset, struct job_list *cancelled,
                                     struct fault *fault);

#endif
