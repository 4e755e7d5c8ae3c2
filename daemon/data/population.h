/* A dataset's stored rows as the arrays that the solver reads, with each agent's rows brought together.
 *
 * It depends on no ground set and never changes, so every job on the same rows and groups shares one. An
 * agent is the rows of one id in one period. So whoever is in two periods is two agents, and taking their
 * rows out of one period removes an agent, as the calibration assumes, where it would otherwise change one.
 *
 * Which arrays there are, and so which path every reader takes, follows from the columns that were uploaded
 * and never from what is in them. So one person adds the time for their own rows, and changes nobody else's.
 */
#ifndef DATA_POPULATION_H
#define DATA_POPULATION_H

#include "items/ground_set.h"
#include "proto/contract.h"
#include "solve/agents.h"
#include "solve/request.h"
#include "store/rows.h"

#include <stdatomic.h>

/* The arrays are those of struct agents. */
struct population {
    enum dataset_kind kind;
    uint32_t dimensions;
    uint32_t agents;
    uint32_t rows;
    size_t number_count;

    uint32_t *counts;
    double *weights;
    bool is_filtered;
    uint8_t *parts;
    double *shares;
    uint32_t *first_row;
    uint32_t *first_entry;
    uint32_t *entry_names;
    double *numbers;
    size_t *first_value;
    struct id_table names;

    uint32_t agents_by_length[LENGTH_CLASSES];
};

/* What the declaration says of the rows. */
struct row_shape {
    enum dataset_kind kind;
    uint32_t dimensions;
    double max_weight; /* 0 if agents have no weights */
};

struct population_order {
    struct store *store;
    struct row_selection rows;
    struct row_shape shape;
    const atomic_bool *stop;         /* once set, loading soon fails with ERROR_BUSY */
    const struct division *division; /* NULL if the rows' groups do not matter */
};

/* The rows as they were at one moment, also if some are removed or erased meanwhile. */
MUST_CHECK struct population *population_read(const struct population_order *order, struct fault *fault);

size_t population_bytes(const struct population *population);
void population_free(struct population *population);

/* The view for one job, at a cost that grows with the item ids and not with the agents. `key` is the
 * dataset's. The caller frees `item_of_name`. */
MUST_CHECK bool population_view(const struct population *population, const unsigned char *key,
                                const struct ground_set *set, struct agents *agents, struct fault *fault);

#endif
