/* Constraints on the answer. Items are numbers below `items`. Everything here is public.
 *
 * A constructor copies what it is given, and on failure returns NULL with a fault whose pointer is relative
 * to the matroid's own JSON object. A matroid keeps scratch state, so one thread at a time may use it.
 */
#ifndef SOLVE_MATROID_MATROID_H
#define SOLVE_MATROID_MATROID_H

#include "base/fault.h"

#include <stddef.h>
#include <stdint.h>

#define NO_LIMIT UINT32_MAX

struct matroid;

struct item_list {
    const uint32_t *items;
    size_t count;
};

struct item_group {
    struct item_list members; /* a repeated member counts once */
    uint32_t limit;
};

struct matroid *matroid_uniform(uint32_t items, uint32_t rank, struct fault *fault);

/* `part_of` has an entry below `parts` for each item. A limit, or the total `rank`, may be NO_LIMIT. */
struct matroid *matroid_partition(uint32_t items, const uint32_t *part_of, const uint32_t *limits,
                                  uint32_t parts, uint32_t rank, struct fault *fault);

/* Refuses groups that overlap without being nested. `rank` may be NO_LIMIT. */
struct matroid *matroid_laminar(uint32_t items, const struct item_group *groups, size_t count, uint32_t rank,
                                struct fault *fault);

/* Item u links the nodes from[u] and to[u], both below `nodes`. */
struct matroid *matroid_graphic(uint32_t items, const uint32_t *from, const uint32_t *to, uint32_t nodes,
                                struct fault *fault);

struct matroid *matroid_transversal(uint32_t items, const struct item_list *slots, size_t count,
                                    struct fault *fault);

/* A limit on the cost of the chosen items of each part. Amounts are exact, in any one unit, and not negative.
 */
struct knapsack {
    uint32_t items;
    const int64_t *costs;
    const uint32_t *part_of; /* an entry below `parts` for each item; NULL if there is one part */
    const int64_t *limits;   /* for each part; NO_MONEY_LIMIT where there is none */
    uint32_t parts;
};

#define NO_MONEY_LIMIT INT64_MAX

/* It is no true matroid: its largest sets differ in size, and it has no exchanges. */
struct matroid *matroid_knapsack(const struct knapsack *knapsack, struct fault *fault);

/* Takes over the `count` (at least one) members, also when it fails. */
struct matroid *matroid_intersection(struct matroid *const *members, size_t count, struct fault *fault);

void matroid_free(struct matroid *matroid);

#endif
