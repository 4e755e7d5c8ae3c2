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

    bool uniform;
    /* Two or more for an intersection, which is not a true matroid: it has no exchanges to round with. */
    struct matroid **members;
    size_t member_count;
};

#endif
