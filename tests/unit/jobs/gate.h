/* The job runtime on a scratch store, with a gate before the real solver.
 *
 * A job is known by its mark, which is its objective's scale. It waits at the gate until its mark is let
 * through, or it is stopped. Every answer must hold the item "a", which the jobs include.
 */
#ifndef TESTS_UNIT_JOBS_GATE_H
#define TESTS_UNIT_JOBS_GATE_H

#include "jobs/jobs.h"
#include "tests/unit/store/scratch.h"

enum {
    MARKS = 64,
    MARK_WITHOUT_PICKS = 49, /* "a" fills its rank */
    FIRST_LONG_MARK = 50     /* from here on a job's work is quoted as long */
};

extern struct catalogue *catalogue;
extern struct jobs *jobs;

/* By default with one worker, on a machine so quick that every slot has the shortest length. */
void gate_start(struct jobs_settings settings);
void gate_stop(void);

/* Stops the runtime, checks the store and removes it. */
void gate_finish(void);

void gate_open(int mark);
void gate_close(int mark);

/* The next `times` runs of this mark fail for want of memory. */
void gate_fail(int mark, int times);

/* Jobs of this mark use the processor while they wait. */
void gate_spin(int mark);

void gate_await_arrival(int mark);
int gate_arrivals(int mark);
uint32_t gate_agents_seen(int mark);
int64_t gate_epsilon_seen(int mark);

/* The mark that arrived as the nth, counted from 0, once it has. */
int gate_arrival(int nth);

/* `more` is the declaration's members after the kind. */
void declare(const char *name, const char *more);
#define WITH_BUDGET "\"budget\": {\"epsilon\": 100}"

void add_points(const char *name, uint32_t count);

/* A job of epsilon 1, without its texts. The id is empty if it was refused. */
struct stored_job submit(const struct caller *caller, const char *dataset, int mark);

/* Without its texts. The second is as the owner. */
struct stored_job look_as(const struct caller *caller, const char *id);
struct stored_job look_at(const char *id);

/* Waits until the hook has named the job to everyone, and holds the stored job to the state. */
void await_end(const char *id, enum job_state state);

bool cancel(const struct caller *caller, const char *id);
int64_t spent_on(const char *name); /* in whole epsilons */
int64_t stand_ins(void);

#endif
