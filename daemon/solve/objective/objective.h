/* The gains of agents' rows from one more pick of an item, as integers, a run of rows at a time. No
 * rows-by-items matrix is ever built. Only solve/privacy may open an objective on private rows.
 *
 * Privacy relies on three promises, which tests/unit/solve/test_objective.c checks for every objective:
 * 1. Locality. A scan reports each row at most once for an item, with a gain that depends only on that row
 *    and on the moves of the solution. A row that is left out has a gain of 0.
 * 2. Where objective_diminishes() says so, raising one item never raises a row's gain from another. If it
 *    says so of the unit step, a row's first gain from an item is not negative, and no later one is larger.
 * 3. Where there is a `regains`, dropping one item raises no gain from another of which it says false.
 * Nothing else is trusted: a gain that is wrong, or out of range, costs only quality.
 */
#ifndef SOLVE_OBJECTIVE_OBJECTIVE_H
#define SOLVE_OBJECTIVE_OBJECTIVE_H

#include "solve/objective/cohort.h"
#include "solve/objective/solution.h"
#include "solve/request.h"
#include "solve/team.h"

#include <stdatomic.h>

enum {
    GAIN_ONE = 1 << 24,
    SCAN_ITEMS = 64, /* the most items in one scan */
};

/* An objective numbers its rows from 0 in an order of its own; under those numbers they are "voters". */
struct gains {
    size_t slot;            /* which of the scan's items */
    const uint32_t *voters; /* NULL for consecutive ones from `first` */
    uint32_t first;
    uint32_t count;
    const int32_t *values;
};

static inline uint32_t gains_voter(const struct gains *gains, uint32_t at)
{
    return gains->voters ? gains->voters[at] : gains->first + at;
}

struct gains_sink {
    void (*take)(void *context, const struct gains *gains);
    void *context;
};

/* The first member of each objective's own struct. Its functions fail only for want of memory. */
struct objective {
    /* Reports the gains of one part's voters. Several threads may scan at once. */
    bool (*scan)(const struct objective *self, uint32_t part, struct item_list items, struct gains_sink sink);
    /* The solution has changed one item's level from `before`. Only the unit step lowers a level. */
    bool (*moved)(struct objective *self, uint32_t item, double before);
    /* The solution is empty again, perhaps with another step size. Voters keep their numbers. */
    bool (*cleared)(struct objective *self);
    void (*release)(struct objective *self);
    /* Optional: could the drop that was just made have raised any gain from this item? */
    bool (*regains)(const struct objective *self, uint32_t item);

    uint32_t parts;        /* disjoint groups of voters, for threads to share */
    const uint32_t *order; /* each voter's place in the cohort; NULL if that is its number */

    /* Set by whoever opens it. */
    double item_time; /* about how many nanoseconds one item takes over all parts */
    struct team *team;
    const atomic_bool *stop;
};

static inline uint32_t objective_place_of(const struct objective *objective, uint32_t voter)
{
    return objective->order ? objective->order[voter] : voter;
}

/* What an objective is opened on. Everything pointed to must outlive it. */
struct objective_source {
    const struct objective_spec *spec;
    struct cohort cohort;            /* of rows */
    const struct solution *solution; /* empty when it is opened */
    struct team *team;
    const atomic_bool *stop; /* once set, a long scan may fail; or NULL */
};

/* Does ahead the part of opening that needs no rows. Fails for want of memory, or once `stop` is set. */
MUST_CHECK bool objective_prepare(const struct objective_spec *spec, struct team *team,
                                  const atomic_bool *stop);

/* NULL for want of memory. */
struct objective *objective_open(const struct objective_source *source);
void objective_free(struct objective *objective);

bool objective_is_monotone(const struct objective_spec *spec);
bool objective_diminishes(const struct objective_spec *spec, struct step_size step_size);
bool objective_suits(enum objective_type type, enum dataset_kind kind);

/* For points, the reach in the metric's unit: at a network's usual speed, and at its highest.
 */
double objective_span(const struct objective_spec *spec);
double objective_furthest(const struct objective_spec *spec);

/* What the time of a pick depends on, besides the objective and the number of rows. */
struct pick_shape {
    double rank;
    double entries;  /* in each row */
    double layers;   /* the picks of a climb, or 0 under the unit step */
    bool is_typical; /* if not, the rows are as slow as any can be */
};

static inline struct pick_shape typical_pick(double rank)
{
    return (struct pick_shape){rank, 10, 0, true};
}

/* The solver's one model of running time, in nanoseconds: what one row adds to a pick among all the items,
 * and the whole of that pick. */
double objective_row_time(const struct objective_spec *spec, struct pick_shape shape);
double objective_pick_time(const struct objective_spec *spec, struct pick_shape shape, double rows);

/* Each row's value for a set, in doubles, from the definitions. Fails for want of memory, or once `stop` is
 * set. */
MUST_CHECK bool objective_row_values(const struct objective_spec *spec, struct cohort rows,
                                     struct item_list set, const atomic_bool *stop, double *values);

/* Likewise the total over a cohort of agents: for each, the mean of its rows times its weight and its count.
 */
MUST_CHECK bool objective_value(const struct objective_spec *spec, struct cohort cohort, struct item_list set,
                                const atomic_bool *stop, double *value);

#endif
