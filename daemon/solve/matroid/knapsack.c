#include "base/memory.h"
#include "solve/matroid/oracle.h"

#include <stdlib.h>
#include <string.h>

struct knapsack_oracle {
    struct matroid matroid;
    struct knapsack knapsack;
    int64_t *costs;
    uint32_t *part_of;
    int64_t *limits;
    int64_t *left; /* equal to `limits` between calls */
};

/* Costs are taken from what is left, and the set is within its limits, so nothing can overflow. */
static size_t keep_fitting(struct matroid *self, struct item_list set, uint32_t *candidates, size_t count)
{
    struct knapsack_oracle *oracle = (struct knapsack_oracle *)self;
    for (size_t at = 0; at < set.count; at++) {
        uint32_t part = oracle->part_of[set.items[at]];
        if (oracle->limits[part] != NO_MONEY_LIMIT)
            oracle->left[part] -= oracle->costs[set.items[at]];
    }
    size_t kept = 0;
    for (size_t at = 0; at < count; at++)
        if (oracle->costs[candidates[at]] <= oracle->left[oracle->part_of[candidates[at]]])
            candidates[kept++] = candidates[at];
    for (size_t at = 0; at < set.count; at++) {
        uint32_t part = oracle->part_of[set.items[at]];
        oracle->left[part] = oracle->limits[part];
    }
    return kept;
}

static void release(struct matroid *self)
{
    struct knapsack_oracle *oracle = (struct knapsack_oracle *)self;
    free(oracle->costs);
    free(oracle->part_of);
    free(oracle->limits);
    free(oracle->left);
}

struct matroid *matroid_knapsack(const struct knapsack *knapsack, struct fault *fault)
{
    struct knapsack_oracle *oracle = NEW(struct knapsack_oracle);
    if (oracle)
        *oracle = (struct knapsack_oracle){
            .matroid = {.keep_fitting = keep_fitting, .release = release, .knapsack = &oracle->knapsack},
            .costs = array_copy(knapsack->costs, knapsack->items, sizeof(int64_t)),
            .part_of = NEW_ARRAY(uint32_t, knapsack->items),
            .limits = array_copy(knapsack->limits, knapsack->parts, sizeof(int64_t)),
            .left = array_copy(knapsack->limits, knapsack->parts, sizeof(int64_t)),
        };
    if (!oracle || !oracle->costs || !oracle->part_of || !oracle->limits || !oracle->left) {
        matroid_free((struct matroid *)oracle);
        fail_memory(fault);
        return NULL;
    }
    if (knapsack->part_of)
        memcpy(oracle->part_of, knapsack->part_of, knapsack->items * sizeof *oracle->part_of);
    oracle->knapsack =
        (struct knapsack){knapsack->items, oracle->costs, oracle->part_of, oracle->limits, knapsack->parts};
    return &oracle->matroid;
}
