/* Small problems for tests, and their values straight from the definitions. A set of items is a bit mask. */
#ifndef TESTS_UNIT_SOLVE_INSTANCE_H
#define TESTS_UNIT_SOLVE_INSTANCE_H

#include "solve/objective/objective.h"
#include "solve/privacy/random.h"
#include "solve/solve.h"

/* The dictionary is the items and then one name that is in no ground set. */
struct instance {
    struct objective_spec spec;
    struct agents agents;
    uint32_t rows;

    double *sites, *coordinates, *values, *shares;
    uint32_t *first_row, *first_entry, *entry_names, *item_of_name;
    size_t *first_value;
    size_t value_count;
};

/* With no agents yet. It has room for `rows` rows. Sites, if the kind has them, are all at the origin. */
void instance_init(struct instance *instance, struct objective_spec spec, uint32_t rows);
void instance_release(struct instance *instance);

/* Each adds an agent of one row. `values` is for ratings and tables. */
void instance_add_point(struct instance *instance, const double *coordinates);
void instance_add_row(struct instance *instance, struct item_list names, const double *values);

/* Gives the last row to the agent before. */
void instance_join_last(struct instance *instance);

/* Random parameters and agents. For a type that allows it, about half the instances have agents of several
 * rows. */
void instance_random(struct instance *instance, struct random *random, enum objective_type type,
                     uint32_t items, uint32_t agents);

/* Without its count and its weight, which the total has. */
double instance_agent_value(const struct instance *instance, uint32_t agent, uint32_t set);
double instance_value(const struct instance *instance, uint32_t set);

/* The multilinear extension of one agent's function, by summing over every set. */
double instance_extension(const struct instance *instance, uint32_t agent, const double *levels);

extern const atomic_bool NEVER_STOPPED;

double random_unit(struct random *random);
struct item_list list_of_mask(uint32_t mask, uint32_t room[32]);

/* Runs a job that must succeed, checks that the answer ascends, and gives its items below 32. */
uint32_t solved_mask(const struct solve_request *request, const struct agents *agents);

bool is_accepted(const struct solve_request *request);

/* Over runs with the seeds from 0. */
double mean_value(struct solve_request request, const struct instance *instance, uint32_t runs);

#define ITEMS(...)                                                                                           \
    ((struct item_list){(const uint32_t[]){__VA_ARGS__}, COUNT_OF(((uint32_t[]){__VA_ARGS__}))})

#endif
