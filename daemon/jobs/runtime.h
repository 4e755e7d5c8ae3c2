/* What the files of the job runtime share.
 *
 * The store says what state a job is in. A ticket is only the daemon's note that there is work to do on it:
 *
 *     queue_reserve()   queue_admit()   queue_take()    worker.c      ticket_settle()
 *     ----> RESERVED ----> WAITING ----> WORKING ----> FINISHED ----> retired
 *
 * 1. A ticket is admitted only after its job and its charge are committed.
 * 2. An answer stays in its ticket until it is committed, so nobody sees one that could still be lost.
 * 3. A private or held job has a stand-in, a random set, before any agent is read. Whatever then goes wrong,
 *    the job ends `done` with that, and nothing says so.
 * 4. A held job, which is one under release_seconds, is settled by the clock alone, in whatever stage it is.
 * 5. Admission and order depend on public parameters only, and a held job keeps its place until its release.
 * 6. A cancellation may retire a ticket in any stage. It is freed when its last user lets go.
 */
#ifndef JOBS_RUNTIME_H
#define JOBS_RUNTIME_H

#include "jobs/jobs.h"
#include "purpose/task.h"

#include <math.h>

#define NEVER ((double)INFINITY)

/* How long to wait before trying a commit again. */
static inline double retry_seconds(unsigned failures)
{
    return fmin(0.01 * failures, 1);
}

#define STOPPING_DETAIL "The daemon is stopping. Try again in a moment."

enum ticket_stage {
    TICKET_RESERVED,
    TICKET_WAITING,
    TICKET_WORKING,
    TICKET_FINISHED
};

/* Once it is in the queue, the runtime's lock guards all but `task` and `control`. Times are monotonic. */
struct ticket {
    struct stored_job job; /* without its texts; an evaluation has only the token and the rows */
    evaluation_done *evaluated;
    void *evaluated_context;
    struct task *task; /* NULL while it waits in a long queue */
    struct solve_control control;

    enum ticket_stage stage;
    bool is_short;
    bool is_held;
    bool on_spare;
    bool try_counted;
    bool retired;
    unsigned failed_commits;
    unsigned users;
    uint64_t turn;
    double admitted_at;
    double stop_at;   /* its time limit */
    double settle_at; /* its release, or the next try at committing its end */

    struct job_answer stand_in; /* `text` is NULL while there is none */
    struct job_answer answer;
    struct fault failure;

    struct ticket *next;
};

struct worker {
    struct jobs *jobs;
    pthread_t thread;
    bool is_spare; /* takes only short jobs that have waited too long */
};

struct jobs {
    struct store *store;
    struct jobs_settings settings;
    struct team *team;
    struct catalogue *catalogue;

    pthread_mutex_t lock; /* guards the rest; never held during a call to the store or a hook */
    pthread_cond_t work;
    pthread_cond_t spare_work;
    pthread_cond_t alarm;
    pthread_cond_t pause;
    struct ticket *tickets; /* oldest first */
    uint64_t turn;
    double alarm_at;
    bool stopping;
    _Atomic uint64_t accepted;
    uint64_t ended[JOB_STATE_COUNT];

    struct worker *workers;
    unsigned worker_count;
    pthread_t clock;
    bool clock_runs;
};

/* queue.c. The first four are called without the lock, and the others with it. */
MUST_CHECK struct ticket *ticket_new(struct jobs *jobs, struct task *task, struct row_range range,
                                     struct fault *fault);
MUST_CHECK bool queue_reserve(struct jobs *jobs, struct ticket *ticket, const struct caller *caller,
                              struct fault *fault);
void queue_admit(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job);
void queue_withdraw(struct jobs *jobs, struct ticket *ticket);
struct ticket *queue_take(struct jobs *jobs, bool for_spare, double *look_again_at);
struct ticket *queue_find(const struct jobs *jobs, const char *id);
void queue_retire(struct jobs *jobs, struct ticket *ticket);
void ticket_let_go(struct ticket *ticket);

/* clock.c. All but the first three need the lock held; waiting and settling give it up for a while. */
double monotonic_now(void);
double monotonic_time_of(int64_t stored_time);
void *clock_main(void *context);
void wait_until(struct jobs *jobs, pthread_cond_t *condition, double time);
void clock_wake_by(struct jobs *jobs, double time);
void ticket_settle(struct jobs *jobs, struct ticket *ticket);

/* worker.c */
void *worker_main(void *context);

/* recovery.c */
MUST_CHECK bool recover_jobs(struct jobs *jobs, struct fault *fault);

/* events.c: these call the hooks, so the lock must not be held. */
void announce_end(struct jobs *jobs, const struct stored_job *job);
void announce_cancelled(void *context, struct stored_job *job);
void notify_operator(struct jobs *jobs, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
