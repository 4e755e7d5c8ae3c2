/* A made-up network, and its costs straight from the definition. */
#ifndef TESTS_UNIT_SOLVE_TOWN_H
#define TESTS_UNIT_SOLVE_TOWN_H

#include "solve/network/travel.h"
#include "tests/unit/solve/instance.h"

struct town {
    struct network network;
    struct router *router;
    double *coordinates;
    struct segment *segments;
    double *between; /* the least cost from each node to each */
};

/* A crooked grid of side x side junctions about 100 m apart, across the date line. Its streets bend, and some
 * are missing. On foot they cost their metres; by car, they differ in speed and many are one-way. */
void town_init(struct town *town, struct random *random, uint32_t side, bool drives);
void town_release(struct town *town);

/* Somewhere in or near the town; now and then exactly at a node. */
void town_place(const struct town *town, struct random *random, double *point);

double town_cost(const struct town *town, const double *from, const double *to);

/* Puts the instance's sites on the network. The caller frees spec.travel. */
void town_travel(const struct town *town, struct objective_spec *spec, bool from_site);

#endif
