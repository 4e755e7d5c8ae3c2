/* Some of a dataset's agents, or some of its rows, and the number of people that each stands for. */
#ifndef SOLVE_OBJECTIVE_COHORT_H
#define SOLVE_OBJECTIVE_COHORT_H

#include "solve/agents.h"

#include <stdbool.h>

/* A member may be listed twice, and then counts twice. */
struct cohort {
    const struct agents *agents;
    const uint32_t *members; /* NULL for the first `count` */
    uint32_t count;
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

#endif
