/* What each dataset has spent, and on what. Entries are only ever added, and outlive the dataset. */
#ifndef STORE_LEDGER_H
#define STORE_LEDGER_H

#include "store/datasets.h"

struct ledger_entry {
    int64_t sequence;     /* from 1, and the cursor of the page that follows it */
    const char *type;     /* "charge", "refund", "budget" or "restore" */
    const char *job;      /* NULL unless it is a charge or a refund */
    const char *period;   /* or NULL */
    struct amount amount; /* negative for a refund, zero for a change of budget */
    struct amount budget; /* in force from this entry on */
    int64_t at;
    const char *by;                           /* a token's name */
    const char *purpose, *ground_set, *label; /* of the job; each may be empty */
};

typedef bool ledger_visitor(void *context, const struct ledger_entry *entry, struct fault *fault);

/* Oldest first. A public dataset has none. ERROR_NOT_FOUND if the name was never declared or not granted,
 * and ERROR_FORBIDDEN for a token that may only use sketches. */
MUST_CHECK bool store_list_ledger(struct store *store, const struct caller *caller, const char *dataset,
                                  struct page *page, ledger_visitor *visit, void *context,
                                  struct fault *fault);

/* Adds what was spent after the backup that the dataset was restored from, or all that is left if that is
 * less. With a `period` it is added to that one. Without, it is added to every period, and paid work may go
 * on. ERROR_CONFLICT if the dataset does not wait for this. */
MUST_CHECK bool store_reconcile(struct store *store, const struct caller *caller, const char *dataset,
                                const char *period, struct amount spent, struct fault *fault);

/* Neither is negative, so this cannot overflow. */
struct amount ledger_left(struct amount limit, struct amount spent);

/* ERROR_CONFLICT if the budget is below what is spent. */
MUST_CHECK bool ledger_can_hold(const char *dataset, struct amount spent, struct amount budget,
                                struct fault *fault);

/* ERROR_BUDGET_EXHAUSTED unless the caller can pay the charge in each of these periods, which the dataset
 * has. NULL is a job that names none. `available` is the most that the caller could spend in every one of
 * them. ERROR_CONFLICT if the dataset awaits store_reconcile(). */
MUST_CHECK bool ledger_quote(const struct stored_dataset *dataset, const char *periods, struct amount charge,
                             struct amount *available, struct fault *fault);

#endif
