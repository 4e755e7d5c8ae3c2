/* What the files of the job runtime share. docs/timing.md explains the design.
 *
 * The store says what state a job is in. A ticket is only the daemon's note that there is work to do on it:
 *
 *     queue_reserve()   queue_admit()   queue_take()    worker.c     ticket_settle()
 *     ----> RESERVED ----> WAITING ----> WORKING ----> FINISHED ----> (VEILED) ----> retired
 *
 * 1. A ticket is admitted only after its job and its charge are committed.
 * 2. An answer stays in its ticket until it is committed, so nobody sees one that could still be lost.
 * 3. A private job has a stand-in, an answer that holds no information, before any agent is read. After a
 * fault it ends `done` with that, and only the owner is told. Lateness is no fault: it lengthens the slot.
 * 4. A held job stays WORKING, and keeps its worker, until its slot ends, whenever the work itself does.
 * 5. Admission and order depend on public facts and on the ends of slots only.
 * 6. A cancellation may retire a ticket in any stage. It is freed when its last user lets go.
 */
#ifndef JOBS_RUNTIME_H
#define JOBS_RUNTIME_H

#include "jobs/jobs.h"
#include "jobs/slot.h"
#include "purpose/task.h"

#include <math.h>
#include <time.h>

#define NEVER ((double)INFINITY)

/* How long to wait before trying a commit again. */
static inline double retry_seconds(unsigned failures)
{
    return fmin(0.01 * failures, 1);
}

#define STOPPING_DETAIL "The daemon is stopping. Try again in a moment."

/* Each queue has threads of its own, so that no job waits for work whose duration is a secret from its
 * author. */
enum queue_kind {
    QUEUE_HELD,  /* reads private agents, in a slot */
    QUEUE_OWNER, /* reads private agents, and is answered at once; others see it run until a slot would end */
    QUEUE_OPEN,  /* has no time to hide: it is free, or its dataset has switched holding off */
    QUEUE_COUNT
};

enum ticket_stage {
    TICKET_RESERVED,
    TICKET_WAITING,
    TICKET_WORKING,
    TICKET_FINISHED,
    TICKET_VEILED /* its end is committed, and only owners may know yet */
};

/* Once it is in the queue, the runtime's lock guards all but `task` and `control`. Times are monotonic. */
struct ticket {
    struct stored_job job; /* without its texts; an evaluation has only the token and the rows */
    evaluation_done *evaluated;
    void *evaluated_context;
    struct task *task; /* NULL while it waits in a long queue */
    struct solve_control control;

    enum queue_kind kind;
    enum ticket_stage stage;
    bool is_private; /* it reads private agents */
    bool is_short;
    bool on_spare;
    bool try_counted;
    bool rerun; /* it was stopped because rows were erased */
    bool retired;
    unsigned failed_commits;
    unsigned users;
    uint64_t turn;
    double admitted_at;
    double retired_at;
    double settle_at; /* when the clock is to commit its end, or to lift its veil */

    struct slot slot;      /* of a job that is not private, only `release_seconds` is set */
    int64_t release_after; /* the milliseconds that it was promised at its booking, or 0 */
    double release_at;     /* that promise, or 0 */
    double due_at;         /* when its slot is expected to end */

    double stop_at; /* when to look at its time limit */
    clockid_t worker_clock;
    double worker_seconds; /* on that clock, when the work began */

    struct job_answer stand_in; /* `text` is NULL while there is none */
    struct job_answer answer;
    struct fault failure;

    struct ticket *next;
};

struct worker {
    struct jobs *jobs;
    pthread_t thread;
    enum queue_kind kind;
    bool is_spare; /* takes only short jobs that would wait too long */
};

struct queue {
    struct team *team; /* NULL for held jobs: a slot is one core's */
    pthread_cond_t work;
    pthread_cond_t spare_work;
    uint64_t turn;
    unsigned busy; /* workers, but for the spare ones */
};

struct jobs {
    struct store *store;
    struct jobs_settings settings;
    struct catalogue *catalogue;

    pthread_mutex_t lock; /* guards the rest; never held during a call to the store or a hook */
    struct queue queues[QUEUE_COUNT];
    pthread_cond_t alarm;
    pthread_cond_t pause;
    struct ticket *tickets; /* of all queues, oldest first */
    unsigned slots;         /* that are under way */
    struct {
        double *free_at; /* for each worker of held jobs, and then the spare one */
        double worked_out_at;
    } timetable;
    double alarm_at;
    bool stopping;
    _Atomic uint64_t accepted;
    uint64_t ended[JOB_STATE_COUNT];

    struct worker *workers;
    unsigned worker_count;
    pthread_t clock;
    bool clock_runs;
};

/* Each file calls only those that are listed after it. */

/* recovery.c */
MUST_CHECK bool recover_jobs(struct jobs *jobs, struct fault *fault);

/* worker.c */
void *worker_main(void *context);

/* clock.c. Settling needs the lock held, and gives it up for a while. */
void *clock_main(void *context);
void ticket_settle(struct jobs *jobs, struct ticket *ticket);

/* events.c: these call the hooks or are hooks, so the lock must not be held. */
void announce_end(struct jobs *jobs, const struct stored_job *job);
void announce_cancelled(void *context, struct stored_job *job);
void rerun_after_erasure(void *context, int64_t dataset);
void notify_operator(struct jobs *jobs, const char *format, ...) PRINTF_LIKE(2, 3);

/* queue.c. The first three are called without the lock, and the others with it. */
MUST_CHECK bool queue_reserve(struct jobs *jobs, struct ticket *ticket, const struct caller *caller,
                              struct fault *fault);
void queue_admit(struct jobs *jobs, struct ticket *ticket, const struct stored_job *job);
void queue_withdraw(struct jobs *jobs, struct ticket *ticket);
struct ticket *queue_take(struct jobs *jobs, const struct worker *worker, double *look_again_at);
void queue_free_worker(struct jobs *jobs, const struct worker *worker);
struct ticket *queue_find(const struct jobs *jobs, const char *id);
void queue_retire(struct jobs *jobs, struct ticket *ticket);

/* timetable.c, with the lock held */
void timetable_book(struct jobs *jobs, struct ticket *ticket);
void timetable_refresh(struct jobs *jobs);
double timetable_shift(const struct ticket *ticket);

/* ticket.c */
MUST_CHECK struct ticket *ticket_new(const struct jobs *jobs, struct task *task, struct row_range range,
                                     bool must_hold, struct fault *fault);
MUST_CHECK bool ticket_make_stand_in(struct ticket *ticket, struct fault *fault);
void ticket_let_go(struct ticket *ticket);

/* alarm.c. The last two need the lock held; waiting gives it up for a while. */
double clock_seconds(clockid_t clock);
double monotonic_now(void);
double monotonic_time_of(int64_t stored_time);
void wait_until(struct jobs *jobs, pthread_cond_t *condition, double time);
void clock_wake_by(struct jobs *jobs, double time);

#endif
