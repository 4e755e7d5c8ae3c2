/* For rows that each name a few items: an index from items to rows, so that a scan costs what the item's
 * entries do. A "posting" is one entry that names an item of the job. It never changes once built. */
#ifndef SOLVE_OBJECTIVE_POSTINGS_H
#define SOLVE_OBJECTIVE_POSTINGS_H

#include "solve/objective/objective.h"

enum {
    POSTINGS_RUN = 256 /* the most that a scan reports at once */
};

struct postings {
    size_t count;
    size_t *first;     /* item u's are those from first[u] up to first[u + 1] */
    uint32_t *voters;  /* ascending for each item */
    uint32_t *entries; /* each one's place in its row; only for sparse.h */
    size_t *before;    /* for each voter, the number of postings of those before it */
};

/* Release them also after a failure. */
MUST_CHECK bool postings_init(struct postings *postings, const struct objective_spec *spec,
                              struct cohort rows);
void postings_release(struct postings *postings);

/* All of a row's entries, also those that name no item of the job. */
static inline uint32_t row_size(struct cohort rows, uint32_t at)
{
    const uint32_t *bounds = &rows.agents->first_entry[cohort_member(rows, at)];
    return bounds[1] - bounds[0];
}

/* NO_ITEM if the entry names none of the job's. */
static inline uint32_t row_item(struct cohort rows, uint32_t at, uint32_t entry)
{
    const struct agents *agents = rows.agents;
    return agents->item_of_name[agents->entry_names[agents->first_entry[cohort_member(rows, at)] + entry]];
}

#endif
