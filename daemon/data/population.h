/* A dataset's stored rows as the arrays that the solver reads, with each agent's rows brought together.
 *
 * It depends on no ground set and never changes, so every job on the same rows shares one.
 */
#ifndef DATA_POPULATION_H
#define DATA_POPULATION_H

#include "base/kind.h"
#include "ingest/ground_set.h"
#include "solve/agents.h"
#include "store/rows.h"

#include <stdatomic.h>

/* The arrays are those of struct agents. */
struct population {
    enum dataset_kind kind;
    uint32_t dimensions;
    uint32_t agents;
    uint32_t rows;
    size_t number_count;

    uint32_t *first_row;
    uint32_t *first_entry;
    uint32_t *entry_names;
    double *numbers;
    size_t *first_value;
    struct id_table names;
};

struct population_source {
    struct store *store;
    struct row_range range;
    enum dataset_kind kind;
    uint32_t dimensions;
    const atomic_bool *stop; /* once set, loading soon fails with ERROR_BUSY */
};

MUST_CHECK struct population *population_load(const struct population_source *source, struct fault *fault);
size_t population_bytes(const struct population *population);
void population_free(struct population *population);

/* The view for one job, at a cost that grows with the item ids and not with the agents. `key` is the
 * dataset's. The caller frees `item_of_name`. */
MUST_CHECK bool population_view(const struct population *population, const unsigned char *key,
                                const struct ground_set *set, struct agents *agents, struct fault *fault);

/* For population_load(): `agent_of_row` holds numbers below `population->agents`. False without memory. */
MUST_CHECK bool population_group(struct population *population, const uint32_t *agent_of_row);

#endif
