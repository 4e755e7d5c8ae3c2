/* The rows that a job reads, each of which is a "voter" with an equal part of its agent's say.
 *
 * Where an agent has more rows, or a row more entries, than the job reads, it gets a uniform draw of them.
 * That draw depends on nobody else. So one agent can neither slow a job without limit nor change what is read
 * of another.
 */
#ifndef SOLVE_PRIVACY_VOTERS_H
#define SOLVE_PRIVACY_VOTERS_H

#include "solve/objective/objective.h"
#include "solve/privacy/random.h"

struct reading_limits {
    uint32_t rows;            /* of an agent; at least 1 */
    uint32_t rows_per_person; /* a lower limit for a dataset that has no counts; at least 1 */
    uint32_t entries;         /* of a basket or of ratings */
};

#define READ_EVERYTHING ((struct reading_limits){UINT32_MAX, UINT32_MAX, UINT32_MAX})

struct voter {
    uint32_t people; /* for whom its agent stands */
    uint32_t rows;   /* that are read of its agent; they follow one another */
    float weight;    /* its agent's */
};

/* It may point into itself, so it must not be moved. */
struct voters {
    struct cohort rows;
    struct cohort stored; /* the same rows in the agents' own arrays, which have their parts and shares */
    struct voter *list;   /* NULL if each row is one whole person of full weight */

    uint32_t *listed_rows;
    struct agents shortened; /* a copy of the rows, if there is a limit on entries */
    uint32_t *first_entry, *entry_names;
    double *values;
};

/* Fails for want of memory. Release them also after a failure. The cohort's arrays must outlive them. */
MUST_CHECK bool voters_draw(struct voters *voters, struct cohort agents, enum dataset_kind kind,
                            struct reading_limits limits, struct random *random);
void voters_release(struct voters *voters);

static inline struct voter voter_at(const struct voters *voters, uint32_t at)
{
    return voters->list ? voters->list[at] : (struct voter){1, 1, 1};
}

#endif
