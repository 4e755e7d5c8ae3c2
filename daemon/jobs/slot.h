/* A slot is the stretch of time behind which a job's work is hidden.
 *
 * Its first length follows from public facts. If that is too short, the slot doubles until it is long enough,
 * so all that its end can show is a number of doublings. It doubles for two reasons:
 *
 * 1. The job's size, which is public or paid for, calls for more. That reveals nothing new.
 * 2. The work overran. That depends on the data, so the time taken is first stretched by a secret factor from
 * 1 to 2. Work that takes T or T + d then has chances of any end that differ by at most log2(1 + d / T).
 *
 * Times are seconds on the monotonic clock.
 */
#ifndef JOBS_SLOT_H
#define JOBS_SLOT_H

#include "solve/cost.h"

struct slot {
    struct cost cost;
    double agents;          /* the number that the first length allows for */
    double release_seconds; /* the dataset's, or INFINITY. Only work that takes longer makes a longer slot. */
    double seconds;         /* the first length */

    double began_at;
    double ends_at; /* INFINITY until the work is over, and secret until it has come */
    bool overran;
};

/* `agents` is 0 if no public fact gives their number, and `release_seconds` is 0 if it is not set. */
struct slot slot_plan(struct cost cost, double agents, double release_seconds);

void slot_begin(struct slot *slot, double now);

/* Uniform from 0 to 1. */
double slot_secret_chance(void);

/* Sets the end, now that the work is over. `size` is a number of agents that may be revealed, or 0. */
void slot_finish(struct slot *slot, double now, double size, double chance);

/* The end that anyone may be told at this moment. It is the same whether or not the work is over. */
double slot_expected_end(const struct slot *slot, double now);

#endif
