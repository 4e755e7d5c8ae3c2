/* A job in the solver's terms. Everything here is public, and the caller owns every pointer. */
#ifndef SOLVE_REQUEST_H
#define SOLVE_REQUEST_H

#include "base/kind.h"
#include "proto/amount.h"
#include "solve/matroid/matroid.h"

#include <stdbool.h>
#include <stdint.h>

enum objective_type {
    OBJECTIVE_FACILITY,
    OBJECTIVE_RADIUS,
    OBJECTIVE_BEST_RATING,
    OBJECTIVE_COVERAGE,
    OBJECTIVE_PROPORTIONAL,
    OBJECTIVE_CUT,
    OBJECTIVE_TABLE,
    OBJECTIVE_TOTAL,
    OBJECTIVE_COUNT
};

enum metric {
    METRIC_HAVERSINE,
    METRIC_L1,
    METRIC_L2,
    METRIC_COSINE,
    METRIC_COUNT
};

enum algorithm {
    ALGORITHM_AUTO,
    ALGORITHM_CONTINUOUS_GREEDY,
    ALGORITHM_MEASURED_GREEDY,
    ALGORITHM_GREEDY,
    ALGORITHM_COMPOSITION_GREEDY,
    ALGORITHM_SUBSAMPLE_GREEDY,
    ALGORITHM_RANDOM,
    ALGORITHM_COUNT
};

/* Which way a private `auto` goes. Only tests and benchmarks force one. */
enum auto_method {
    METHOD_PLANNED,
    METHOD_PICKS,
    METHOD_COUNTS, /* where they are possible at all */
};

enum calibration {
    CALIBRATION_TIGHT,
    CALIBRATION_PUBLISHED,
    CALIBRATION_COUNT
};

enum neighbours {
    NEIGHBOURS_ADD_REMOVE,
    NEIGHBOURS_REPLACE,
    NEIGHBOURS_COUNT
};

/* The names on the wire, in the order of each enum. */
extern const char *const OBJECTIVE_NAMES[OBJECTIVE_COUNT];
extern const char *const METRIC_NAMES[METRIC_COUNT];
extern const char *const ALGORITHM_NAMES[ALGORITHM_COUNT];
extern const char *const CALIBRATION_NAMES[CALIBRATION_COUNT];
extern const char *const NEIGHBOURS_NAMES[NEIGHBOURS_COUNT];

#define DEFAULT_ETA 0.2
#define SMALLEST_ETA 0.01
#define SAMPLES_PUBLISHED UINT32_MAX

/* The agents' functions and the items that they range over. */
struct objective_spec {
    enum objective_type type;
    enum dataset_kind kind;
    uint32_t items;

    enum metric metric;        /* facility, radius */
    double reach;              /* the facility's scale, or the radius: positive and finite */
    uint32_t dimensions;       /* 2 for haversine */
    const double *coordinates; /* `dimensions` finite numbers for each item */

    uint32_t cap;     /* coverage, proportional: at least 1 */
    double max_value; /* best-rating: positive and finite */
    bool monotone;    /* table: as the dataset was declared */
    double total_cap; /* total: positive and finite */
};

/* For baskets and ratings: about how many of its items an agent needs in order to have its whole value. */
double items_to_satisfy(const struct objective_spec *objective);

struct solve_request {
    struct objective_spec objective;
    struct matroid *matroid;
    struct item_list include; /* a repeated item counts once, in both lists */
    struct item_list exclude;

    enum algorithm algorithm;
    enum calibration calibration;
    double eta;       /* from SMALLEST_ETA to 1, or 0 for the default */
    uint32_t samples; /* 0 for the closed form, or SAMPLES_PUBLISHED */

    /* Noise is left out only when this says so, so that a zeroed request fails safe. Public datasets only. */
    bool without_privacy;
    struct amount privacy;
    enum neighbours neighbours;
    uint64_t expected_agents; /* 0 if it was not declared */

    enum auto_method method;
    bool quick; /* `auto` without privacy searches for some milliseconds, in place of a second */

    bool seeded; /* public datasets only */
    uint64_t seed;
};

#endif
