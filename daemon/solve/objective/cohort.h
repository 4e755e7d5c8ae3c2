/* Some of a dataset's agents, or some of its rows, and the number of people that each stands for. */
#ifndef SOLVE_OBJECTIVE_COHORT_H
#define SOLVE_OBJECTIVE_COHORT_H

#include "base/attributes.h"
#include "solve/agents.h"

#include <stdbool.h>

/* A member may be listed twice, and then counts twice. */
struct cohort {
    const struct agents *agents;
    const uint32_t *members; /* NULL for the first `count` */
    uint32_t count;
    const uint32_t *counts; /* the people at each place in the list; NULL for the dataset's own counts */
};

struct row_span {
    uint32_t first, count;
};

/* Everyone. NULL gives an empty cohort. */
static inline struct cohort cohort_of(const struct agents *agents)
{
    return (struct cohort){.agents = agents, .count = agents ? agents->count : 0};
}

static inline uint32_t cohort_member(struct cohort cohort, uint32_t at)
{
    return cohort.members ? cohort.members[at] : at;
}

/* The rest is for cohorts of agents. */

static inline bool cohort_is_counted(struct cohort cohort)
{
    return cohort.counts || (cohort.agents && cohort.agents->counts);
}

static inline bool cohort_is_filtered(struct cohort cohort)
{
    return cohort.agents && cohort.agents->is_filtered;
}

static inline uint32_t cohort_people_at(struct cohort cohort, uint32_t at)
{
    if (!cohort_is_counted(cohort))
        return 1;
    return cohort.counts ? cohort.counts[at] : cohort.agents->counts[cohort_member(cohort, at)];
}

static inline double cohort_people_in_a_count(struct cohort cohort)
{
    return cohort.agents && cohort.agents->people_in_a_count > 0 ? cohort.agents->people_in_a_count : 1;
}

/* From 0 to 1, whatever is stored. */
static inline double cohort_weight(struct cohort cohort, uint32_t at)
{
    double weight = cohort.agents->weights ? cohort.agents->weights[cohort_member(cohort, at)] : 1;
    return weight > 1 ? 1 : weight > 0 ? weight : 0;
}

static inline struct row_span cohort_rows(struct cohort cohort, uint32_t at)
{
    const uint32_t *first_row = cohort.agents->first_row;
    uint32_t agent = cohort_member(cohort, at);
    if (!first_row)
        return (struct row_span){agent, 1};
    return (struct row_span){first_row[agent], first_row[agent + 1] - first_row[agent]};
}

uint64_t cohort_people(struct cohort cohort);
double cohort_total_weight(struct cohort cohort);
/* The mean of a total `value`: over the people's total weight, or 0 if they have none. */
double cohort_mean(struct cohort cohort, double value);
uint64_t cohort_row_count(struct cohort cohort);

/* Lists all the rows, and what each weighs in people: its part of its agent's weight, times the count. The
 * caller frees `masses`, also after a failure, and the array behind `rows`, which is NULL for want of memory.
 */
uint32_t *cohort_list_rows(struct cohort cohort, struct cohort *rows, double **masses);

/* Sorts a list of all the places in a cohort of rows by those rows' parts, and keeps their order within each.
 * Fails for want of memory. */
MUST_CHECK bool cohort_order_by_part(struct cohort rows, uint32_t *order);

#endif
