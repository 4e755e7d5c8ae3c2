/* What the algorithms ask of a constraint, and what each constraint's file supplies. */
#ifndef SOLVE_MATROID_ORACLE_H
#define SOLVE_MATROID_ORACLE_H

#include "solve/matroid/matroid.h"

#include <stdbool.h>

/* The first member of each constraint's own struct. */
struct matroid {
    /* Keeps, in order, the candidates that could each join `set`, and returns how many there are.
     * The set is independent and holds no candidate. */
    size_t (*keep_fitting)(struct matroid *self, struct item_list set, uint32_t *candidates, size_t count);
    void (*release)(struct matroid *self);

    bool exchanges; /* it is a true matroid, so its bases can be rounded by swaps */
    bool uniform;
    bool is_pairwise;                /* it forbids pairs, so one set that it fills says nothing of its rank */
    bool lacked_memory;              /* so it has refused what may have fitted */
    const struct knapsack *knapsack; /* NULL unless it is one */
    struct matroid **members;        /* two or more for an intersection */
    size_t member_count;
};

/* An intersection's members, or else the constraint itself as its only member. */
static inline size_t matroid_member_count(const struct matroid *matroid)
{
    return matroid->member_count ? matroid->member_count : 1;
}

static inline struct matroid *matroid_member(struct matroid *matroid, size_t at)
{
    return matroid->member_count ? matroid->members[at] : matroid;
}

/* Is it a knapsack, or an intersection with one? */
bool matroid_has_costs(struct matroid *matroid);

#endif
