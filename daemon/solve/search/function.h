/* All that the search knows of what it maximises: a function of a set, which it changes an item at a time.
 *
 * The function is public, or made from noisy counts. It need not be a sum over people. Gains are integers in
 * a unit of its own. Its calls fail for want of memory, or when the job is stopped.
 */
#ifndef SOLVE_SEARCH_FUNCTION_H
#define SOLVE_SEARCH_FUNCTION_H

#include "solve/matroid/matroid.h"

/* An item adds no more than `high`, and probably no less than `low`. */
struct gain_range {
    int64_t low, high;
};

/* The first member of each function's own struct. */
struct set_function {
    /* Writes to gains[item] what each of these distinct items would add to the set. */
    bool (*gains)(struct set_function *self, struct item_list items, int64_t *gains);
    bool (*add)(struct set_function *self, uint32_t item);
    bool (*drop)(struct set_function *self, uint32_t item);
    /* Leaves only the job's included items. */
    bool (*clear)(struct set_function *self);
    /* Optional: could the drop that was just made have raised this item's gain? */
    bool (*regains)(const struct set_function *self, uint32_t item);

    uint32_t items;
    bool monotone;
    bool diminishes;  /* adding one item never raises another's gain */
    double pick_time; /* about how many nanoseconds it takes to find the largest gain */

    /* Optional, for a monotone function whose gains are dear: a range for each item, by its place in the
     * list. */
    bool (*estimate)(struct set_function *self, struct item_list items, struct gain_range *ranges);
    uint32_t trials;   /* the most gains that a pick then asks for */
    double least_time; /* that its search should be given */
};

#endif
