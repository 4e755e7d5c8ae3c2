/* A job in the solver's terms. Everything here is public, and the caller owns every pointer. */
#ifndef SOLVE_REQUEST_H
#define SOLVE_REQUEST_H

#include "base/shape.h"
#include "proto/amount.h"
#include "proto/contract.h"
#include "solve/matroid/matroid.h"

#include <stdbool.h>
#include <stdint.h>

/* Which way a private `auto` goes. Only tests and benchmarks force one. */
enum auto_method {
    METHOD_PLANNED,
    METHOD_PICKS,
    METHOD_COUNTS, /* where they are possible at all */
};

/* How hard a search without noise tries. */
enum effort {
    EFFORT_THOROUGH,
    EFFORT_PAID, /* on counts that were bought for this one answer */
    EFFORT_QUICK,
};

#define DEFAULT_ETA 0.2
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

    struct travel *travel;       /* facility, radius: along a network, in whose unit the reach is; or NULL */
    double links, links_reached; /* how many that has, and how many of them a site reaches */
    const double *shares;        /* funding: each item's cost over the money, from 0 to 1 */
    const double *capacities;    /* facility, radius: the most people that each item takes; or NULL */
};

/* For baskets and ratings: about how many of its items an agent needs in order to have its whole value. */
double items_to_satisfy(const struct objective_spec *objective);

/* Does each item count by itself in a set of that rank, whatever else is chosen? */
bool objective_is_additive(const struct objective_spec *objective, uint32_t rank);

enum {
    MOST_PHASES = 10,
    MOST_CAPACITY_DIMENSIONS = 3,
    MOST_CAPACITY_ITEMS = 5000,
};

/* How many items each phase adds. */
struct phases {
    uint32_t sizes[MOST_PHASES], count;
};

enum {
    LEFT_OUT = MOST_COMBINATIONS
};

/* Which rows a job keeps, and the parts into which it divides them. A zeroed one has everyone in one part. */
struct division {
    uint32_t combinations;               /* of the dataset's groups; 0 if the job pays no heed to them */
    uint16_t part_of[MOST_COMBINATIONS]; /* or LEFT_OUT */
    bool filters;                        /* some are left out */
    uint32_t parts;                      /* 0 if it does not divide */

    /* By area, a row is in the part of its nearest item, or in none if all are beyond this objective's reach.
     */
    struct objective_spec areas;
    const uint8_t *area_of_item; /* NULL unless it is by area */
};

static inline bool divides_by_group(const struct division *division)
{
    return division->parts > 0 && !division->area_of_item;
}

struct solve_request {
    struct objective_spec objective;
    struct matroid *matroid;
    struct item_list include; /* a repeated item counts once, in both lists */
    struct item_list exclude;
    struct division division; /* real agents come already filtered and labelled by it */
    struct phases phases;

    enum algorithm algorithm;
    enum auto_method method;
    enum effort effort; /* of `auto` without privacy */
    enum calibration calibration;
    uint32_t samples; /* 0 for the closed form, or SAMPLES_PUBLISHED */
    double eta;       /* above 0 and up to 1, or 0 for the default */

    struct amount privacy;
    uint64_t expected_agents; /* 0 if it was not declared */
    uint64_t seed;
    enum neighbours neighbours;
    /* Noise is left out only when this says so, so that a zeroed request fails safe. Public datasets only. */
    bool without_privacy;
    bool seeded; /* public datasets only */

    bool is_fair; /* the worst-served part comes first */

    /* A sketch of points has no metric or travel to tell it these. */
    bool geographic;               /* the points are latitude and longitude */
    const struct network *network; /* that its cells are to follow, or NULL */
};

#endif
