/* Pairs of datasets that differ in one agent, and the jobs to run on them. */
#ifndef TESTS_PRIVACY_NEIGHBOURS_H
#define TESTS_PRIVACY_NEIGHBOURS_H

#include "tests/unit/solve/instance.h"

enum {
    MOST_AUDITED = 8
};

/* An audited job. Fields left at zero mean what they do in a request. */
struct job {
    enum algorithm algorithm;
    enum calibration calibration;
    enum objective_type type;
    uint32_t samples;
    double epsilon, delta;
    double eta;
    double size;        /* what the planner takes the number of agents to be; 0 leaves that to the curator */
    bool may_count;     /* whether `auto` may buy counts, or must go by picks alone */
    uint32_t more_rows; /* copies of an outlier's row that it also holds */
};

/* A plan for very few agents with graded gains bids the most, so that only its wallet holds an agent back. */
#define BOLDEST_JOB ((struct job){ALGORITHM_AUTO, .type = OBJECTIVE_PROPORTIONAL, .epsilon = 1, .size = 1})

/* The instance's last agent is the target. The dataset is compared without it, or with the one before in its
 * place. */
struct pair {
    struct instance instance;
    struct solve_request request;
    uint32_t members[2][MOST_AUDITED], counts[2][MOST_AUDITED];
    double weights[MOST_AUDITED];
    struct cohort sides[2];
};

/* For an instance that is already filled in. The pair then owns the matroid. */
void pair_finish(struct pair *pair, struct job job, enum neighbours neighbours, struct matroid *matroid);

/* A lone outlier that has the first `rank` items to itself and needs them all; in its place, one who wants
 * any of the others. Where there are `bystanders`, they each want the last item. */
void pair_outlier(struct pair *pair, struct job job, enum neighbours neighbours, uint32_t items,
                  uint32_t rank, uint32_t bystanders);

/* Random agents on three items, under one of {0} and one of {1, 2} if `partition`, else any two. */
void pair_random(struct pair *pair, struct job job, enum neighbours neighbours, bool partition,
                 struct random *random);

/* Makes the target one of a count: both sides get so many more people with the target's rows. */
void pair_count_people(struct pair *pair, uint32_t twins);

/* Random weights, some of them out of range. */
void pair_weigh(struct pair *pair, struct random *random);

void pair_release(struct pair *pair);

#endif
