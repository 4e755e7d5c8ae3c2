#include "tests/unit/jobs/gate.h"

#include "base/names.h"
#include "solve/solve.h"

#include <pthread.h>
#include <string.h>
#include <unistd.h>

#define await(condition)                                                                                     \
    for (int waited = 0; !(condition); waited++, usleep(1000))                                               \
        if (waited > 30000)                                                                                  \
    ck_abort_msg("waited in vain for %s", #condition)

struct catalogue *catalogue;
struct jobs *jobs;

static struct {
    atomic_bool open;
    atomic_bool spins;
    atomic_int failures;
    atomic_int arrivals;
    atomic_uint agents;
    _Atomic int64_t epsilon;
} marks[MARKS];

static atomic_int arrival_count;
static atomic_int arrival_order[4 * MARKS];

static pthread_mutex_t ended_lock = PTHREAD_MUTEX_INITIALIZER;
static struct names ended;

__typeof__(solve_run) real_solve_run __asm__("__real_solve_run");
__typeof__(solve_run) gated_solve_run __asm__("__wrap_solve_run");

bool gated_solve_run(const struct solve_request *request, struct cohort cohort, struct solve_control *control,
                     struct selection *selection, struct fault *failure)
{
    if (request->algorithm != ALGORITHM_RANDOM) {
        int mark = (int)request->objective.reach;
        marks[mark].agents = cohort.count;
        marks[mark].epsilon = request->privacy.epsilon;
        control->permille = 500;
        marks[mark].arrivals++;
        arrival_order[arrival_count++] = mark;
        while (!marks[mark].open && !control->stop)
            if (!marks[mark].spins)
                usleep(1000);
        if (control->stop || marks[mark].failures-- > 0) {
            fault_set(failure, control->stop ? ERROR_BUSY : ERROR_OUT_OF_MEMORY, NULL,
                      "Turned back at the gate.");
            return false;
        }
    }
    return real_solve_run(request, cohort, control, selection, failure);
}

static void note_end(void *context, const char *id, bool is_for_owners)
{
    (void)context;
    if (is_for_owners)
        return;
    pthread_mutex_lock(&ended_lock);
    uint32_t count = ended.count;
    ck_assert_msg(names_add(&ended, span_of(id)) == count, "a job ended twice");
    pthread_mutex_unlock(&ended_lock);
}

static bool has_ended(const char *id)
{
    pthread_mutex_lock(&ended_lock);
    bool found = names_find(&ended, span_of(id)) != NO_NAME;
    pthread_mutex_unlock(&ended_lock);
    return found;
}

void gate_start(struct jobs_settings settings)
{
    settings.wake = note_end;
    settings.workers = settings.workers ? settings.workers : 1;
    settings.max_queued = settings.max_queued ? settings.max_queued : 1000;
    settings.max_work = settings.max_work > 0 ? settings.max_work : 2e10;
    settings.job_seconds = settings.job_seconds > 0 ? settings.job_seconds : 3600;
    settings.slowness = settings.slowness > 0 ? settings.slowness : 1e-6;
    catalogue = catalogue_new(store, 512 << 20, 1 << 30, &fault);
    must(catalogue != NULL);
    jobs = jobs_start(catalogue, &settings, &fault);
    must(jobs);
}

void gate_stop(void)
{
    jobs_stop(jobs);
    catalogue_free(catalogue);
    catalogue = NULL;
    jobs = NULL;
}

void gate_finish(void)
{
    gate_stop();
    scratch_check();
    scratch_remove();
}

void gate_open(int mark)
{
    marks[mark].open = true;
}

void gate_close(int mark)
{
    marks[mark].open = false;
}

void gate_spin(int mark)
{
    marks[mark].spins = true;
}

void gate_fail(int mark, int times)
{
    marks[mark].failures = times;
    gate_open(mark);
}

int gate_arrivals(int mark)
{
    return marks[mark].arrivals;
}

void gate_await_arrival(int mark)
{
    await(gate_arrivals(mark) > 0);
}

uint32_t gate_agents_seen(int mark)
{
    return marks[mark].agents;
}

int64_t gate_epsilon_seen(int mark)
{
    return marks[mark].epsilon;
}

int gate_arrival(int nth)
{
    await(arrival_order[nth] != 0);
    return arrival_order[nth];
}

void declare(const char *name, const char *more)
{
    AUTO(buffer_release) struct buffer body = {0};
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    bool created = false;
    ck_assert(buffer_print(&body, "{\"kind\": \"points\", %s}", more));
    must(catalogue_declare(catalogue, &owner, name, span_of(body.bytes), &dataset, &created, &fault));
}

void add_points(const char *name, uint32_t count)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    must(store_read_dataset(store, NULL, name, &dataset, &fault));
    struct upload *upload = upload_begin(store, &dataset, UPLOAD_STREAMED, NULL, &fault);
    scratch_feed_points(upload, 0, count);
    ck_assert(!scratch_commit(upload));
}

struct stored_job submit(const struct caller *caller, const char *dataset, int mark)
{
    bool is_long = mark >= FIRST_LONG_MARK;
    int picks = is_long ? 999 : mark != MARK_WITHOUT_PICKS;
    AUTO(buffer_release) struct buffer body = {0};
    bool whole =
        buffer_print(&body,
                     "{\"dataset\": \"%s\", \"objective\": {\"type\": \"facility\", \"scale\": %d}, "
                     "\"matroid\": {\"type\": \"uniform\", \"rank\": %d}, \"privacy\": {\"epsilon\": 1}, "
                     "\"insist\": true, "
                     "\"include\": [\"a\"], \"ground_set\": [{\"id\": \"a\", \"lat\": 0, \"lon\": 0}",
                     dataset, mark, 1 + picks);
    for (int item = 0; item < (is_long ? 2000 : 3); item++)
        whole = whole && buffer_print(&body, ", {\"id\": %d, \"lat\": 1, \"lon\": %g}", item, item / 100.0);
    ck_assert(whole && buffer_print(&body, "]}"));
    struct submission submission = {.caller = caller, .body = span_of(body.bytes)};
    AUTO(stored_job_release) struct stored_job job = {0};
    return jobs_submit(jobs, &submission, &job, &fault) ? stored_job_brief(&job) : (struct stored_job){0};
}

struct stored_job look_as(const struct caller *caller, const char *id)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    must(jobs_read(jobs, caller, id, &job, &fault));
    return stored_job_brief(&job);
}

struct stored_job look_at(const char *id)
{
    return look_as(&owner, id);
}

void await_end(const char *id, enum job_state state)
{
    await(has_ended(id));
    AUTO(stored_job_release) struct stored_job job = {0};
    must(jobs_read(jobs, &owner, id, &job, &fault));
    ck_assert_str_eq(JOB_STATE_NAMES[job.state], JOB_STATE_NAMES[state]);
    ck_assert(state == JOB_DONE ? strstr(job.answer, "[\"a\",\"") && !job.error_detail : !job.answer);
}

bool cancel(const struct caller *caller, const char *id)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    return jobs_cancel(jobs, caller, id, &job, &fault);
}

int64_t spent_on(const char *name)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    must(store_read_dataset(store, NULL, name, &dataset, &fault));
    return dataset.spent.epsilon / EPSILON_ONE;
}

int64_t stand_ins(void)
{
    return scratch_number("SELECT sum(stand_in) FROM jobs");
}
