/* What the files of the job runtime share. docs/timing.md explains the design.
 *
 * The store says what state a job is in. A ticket is only the daemon's note that there is work to do on it:
 *
 *     queue_reserve()   queue_admit()   queue_take()    worker.c         clock.c      ticket_settle()
 *     ----> RESERVED ----> WAITING ----> WORKING ----> (IDLING) ----> FINISHED ----> retired
 *
 * 1. A ticket is admitted only after its job and its charge are committed.
 * 2. An answer stays in its ticket until it is committed, so nobody sees one that could still be lost.
 * 3. A private job has a stand-in, an answer that holds no information, before any agent is read. After a
 * fault it ends `done` with that, and only the owner is told. Lateness is no fault: it lengthens the slot.
 * 4. A ticket is retired, and its end counted and announced, only at its release.
 * 5. But for the owner's own paid jobs, admission and order depend on public facts and on the ends of slots
 * only.
 * 6. A cancellation may retire a ticket in any stage. It is freed when its last user lets go.
 */
#ifndef JOBS_RUNTIME_H
#define JOBS_RUNTIME_H

#include "base/lock.h"
#include "jobs/jobs.h"
#include "jobs/slot.h"
#include "log/log.h"
#include "purpose/task.h"

#include <math.h>
#include <time.h>

#define NEVER ((double)INFINITY)

/* How long to wait before trying again. */
static inline double retry_seconds(unsigned failures)
{
    return fmin(0.01 * failures, 1);
}

/* The last two are released when their slot ends. They differ in who has to wait for that. */
enum hiding {
    HIDING_NONE,   /* it is free, or its dataset has switched holding off */
    HIDING_HELD,   /* everyone waits, and the job keeps its place among the workers until then */
    HIDING_VEILED, /* everyone but the owner waits */
};

/* Veiled jobs leave their places at a secret time, so nobody else may wait for one. */
enum queue {
    QUEUE_COMMON,
    QUEUE_VEILED,
    QUEUE_COUNT
};

enum {
    SPARE_PLACES = 4 /* in each queue, beyond `workers` */
};

enum ticket_stage {
    TICKET_RESERVED,
    TICKET_WAITING,
    TICKET_WORKING,  /* due: the next look at its time limit */
    TICKET_IDLING,   /* due: the end of its slot, which is secret until it has come */
    TICKET_FINISHED, /* due: its release, or the next try at committing its end */
};

/* Once it is in the queue, the runtime's lock guards all but `task` and `control`. Times are monotonic. */
struct ticket {
    struct stored_job job; /* without its texts; an evaluation has only an id, the token and the rows */
    bool
        is_evaluation; /* then its caller is a user, and reads its answer or its failure once it is retired */
    struct task *task; /* NULL while it waits in a long queue */
    struct solve_control control;

    enum hiding hiding;
    enum ticket_stage stage;
    bool is_private; /* it reads private agents */
    bool is_short;
    bool is_owners;
    bool try_counted;
    bool rerun; /* it was stopped because rows were erased */
    bool committed;
    bool retired;
    unsigned failed_commits;
    unsigned users;
    uint64_t turn;

    struct census assumed;   /* the size of its agents, by public facts */
    double bytes;            /* that it is expected to need; 0 unless it is private */
    double shortest_seconds; /* of its slot, by public facts; 0 if it has none */
    double paid_seconds;     /* of its slot, by its census and its plan; not shown before the release */
    double backlog_seconds;  /* what a veiled job's slot allows for those that are ahead of it */
    bool overran;

    double began_at; /* its slot: a held job's when it gets a place, and a veiled one's when it is admitted */
    double due_at;   /* when the clock is to look at it */
    clockid_t worker_clock;
    double worker_seconds; /* on that clock, when the work began */

    struct job_answer stand_in; /* `text` is NULL while there is none */
    struct job_answer answer;
    struct fault failure;

    struct ticket *next;
    struct ticket *next_placed; /* for queue_take() alone */
};

static inline enum queue queue_of(const struct ticket *ticket)
{
    return ticket->hiding == HIDING_VEILED ? QUEUE_VEILED : QUEUE_COMMON;
}

struct jobs {
    struct store *store;
    struct jobs_settings settings;
    struct catalogue *catalogue;
    struct team *teams[QUEUE_COUNT]; /* apart, so that a free job cannot feel who has the helpers */

    pthread_mutex_t lock; /* guards the rest; never held during a call to the store or a hook */
    pthread_cond_t work;
    pthread_cond_t alarm;
    pthread_cond_t pause;
    struct ticket *tickets; /* of both queues, oldest first */
    uint64_t turns[QUEUE_COUNT];
    double alarm_at;
    bool stopping;
    _Atomic uint64_t accepted;
    _Atomic uint64_t ended[JOB_STATE_COUNT];

    pthread_t *threads; /* the clock's, and one for each place */
    unsigned thread_count;
};

/* recovery.c */
MUST_CHECK bool recover_jobs(struct jobs *jobs, struct fault *fault);

/* jobs.c: has anyone but an owner await a veiled job's release, whether or not it has ended. `id` may be
 * NULL. */
MUST_CHECK bool check_release(struct jobs *jobs, const struct caller *caller, const char *id,
                              struct fault *fault);

/* limits.c: refusals of private work that could only answer with its stand-in */
MUST_CHECK bool limits_check_cost(const struct jobs *jobs, const struct ticket *ticket, struct fault *fault);
MUST_CHECK bool limits_check_memory(struct jobs *jobs, const struct ticket *ticket,
                                    const struct caller *caller, struct row_range range, struct fault *fault);

/* worker.c */
void *worker_main(void *context);

/* clock.c. Settling needs the lock held, and gives it up for a while. */
void *clock_main(void *context);
void ticket_settle(struct jobs *jobs, struct ticket *ticket);

/* events.c: these call the hook or are hooks, so the lock must not be held. */
void announce_end(struct jobs *jobs, const struct stored_job *job);
void announce_cancelled(void *context, struct stored_job *job);
void rerun_after_erasure(void *context, int64_t dataset);

/* queue.c. The first three are called without the lock, and the others with it. */
MUST_CHECK bool queue_reserve(struct jobs *jobs, struct ticket *ticket, const struct caller *caller,
                              struct fault *fault);
void queue_admit(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job);
void queue_withdraw(struct jobs *jobs, struct ticket *ticket);
struct ticket *queue_take(struct jobs *jobs);
struct ticket *queue_find(const struct jobs *jobs, const char *id);
void queue_retire(struct jobs *jobs, struct ticket *ticket);

/* ticket.c */
MUST_CHECK struct ticket *ticket_new(const struct jobs *jobs, struct task *task, struct row_range range,
                                     bool must_hold, struct fault *fault);
MUST_CHECK bool ticket_make_stand_in(struct ticket *ticket, struct fault *fault);
struct cost ticket_cost(const struct jobs *jobs, const struct ticket *ticket); /* it points into the task */
void ticket_let_go(struct ticket *ticket);

/* alarm.c. The last two need the lock held; waiting gives it up for a while. */
double clock_seconds(clockid_t clock);
double monotonic_now(void);
double monotonic_time_of(int64_t stored_time);
int64_t stored_time_of(double monotonic_time);
void wait_until(struct jobs *jobs, pthread_cond_t *condition, double time);
void ticket_set_due(struct jobs *jobs, struct ticket *ticket, double time);

#endif
