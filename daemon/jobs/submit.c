/* From a request's body to a job that is paid for and queued. Nothing here looks at stored private rows. */
#include "jobs/runtime.h"

#include "ingest/reader.h"
#include "purpose/worthless.h"
#include "request/answer.h"
#include "store/job_changes.h"
#include "store/ledger.h"

#include <stdio.h>
#include <string.h>

/* A request on its way in. Nothing of it is stored until the last step, which stores it all. */
struct application {
    struct jobs *jobs;
    const struct caller *caller;
    struct job_body body;
    bool declaring; /* it holds the lock of that name */
    struct stored_dataset dataset;
    struct declaration declaration;
    struct task *task;     /* until the ticket takes it over */
    struct ticket *ticket; /* until the queue does */
    struct upload *inline_rows;
};

static void application_release(struct application *application)
{
    upload_free(application->inline_rows);
    task_free(application->task);
    if (application->ticket)
        ticket_let_go(application->ticket);
    declaration_release(&application->declaration);
    stored_dataset_release(&application->dataset);
    if (application->declaring)
        pthread_mutex_unlock(&application->jobs->catalogue->declaring);
    job_body_release(&application->body);
}

static bool find_dataset(struct application *application, struct fault *fault)
{
    struct jobs *jobs = application->jobs;
    const struct job_body *body = &application->body;
    if (!body->declares_dataset)
        return store_read_dataset(jobs->store, application->caller, body->dataset, &application->dataset,
                                  fault) ||
               fault_point(fault, fault->code == ERROR_NOT_FOUND ? "/dataset" : NULL);
    if (application->caller->role != ROLE_OWNER)
        return fail_at(
            fault, ERROR_FORBIDDEN, "/dataset",
            "Only an owner may declare a dataset inside a request. Give the name of one that this token "
            "was granted.");
    pthread_mutex_lock(&jobs->catalogue->declaring);
    application->declaring = true;
    return catalogue_match(jobs->catalogue, application->caller, body->dataset, &body->declaration, true,
                           &application->dataset, fault);
}

static bool read_body(struct application *application, struct span text, enum job_purpose purpose,
                      struct fault *fault)
{
    return job_body_parse(text, purpose, &application->body, fault) &&
           (!application->caller->sketches_only || application->body.sketch ||
            fail(fault, ERROR_FORBIDDEN,
                 "This token may only run jobs on sketches. Give the id of one as `sketch`, in place of "
                 "`privacy`.[[ GET /v1/sketches lists them.]]")) &&
           find_dataset(application, fault);
}

static bool check_work(const struct application *application, struct fault *fault)
{
    double work = application->task->checked.work;
    double most = application->jobs->settings.max_work;
    return work <= most ||
           fail(fault, ERROR_TOO_MUCH_WORK,
                "This job could take %.3g steps for each person, and the daemon allows %.3g. Lower the rank, "
                "the "
                "number of items or of %s, or ask the operator to raise max_work.",
                work, most, application->body.purpose == PURPOSE_REHEARSAL ? "runs" : "rounds and samples");
}

static bool make_ticket(struct application *application, struct fault *fault)
{
    struct task *task = application->task;
    struct row_range range = {application->dataset.id, application->dataset.uploads};
    bool must_hold =
        task->holds_jobs && (application->caller->role != ROLE_OWNER || task->release_seconds > 0);
    application->task = NULL;
    application->ticket = ticket_new(application->jobs, task, range, must_hold, fault);
    return application->ticket != NULL;
}

static double hold_seconds(const struct ticket *ticket)
{
    return fmax(ticket->hiding == HIDING_HELD ? ticket->shortest_seconds : 0, ticket->task->release_seconds);
}

static bool read_inline_rows(struct application *application, struct fault *fault)
{
    if (!application->body.agents)
        return true;
    application->inline_rows =
        upload_begin(application->jobs->store, &application->dataset, UPLOAD_INLINE, NULL, fault);
    return application->inline_rows &&
           read_inline_agents(application->body.agents, INLINE_AGENTS_POINTER,
                              &application->declaration.shape, upload_sink(application->inline_rows), fault);
}

static bool check(struct application *application, struct fault *fault)
{
    struct declaration *declaration = &application->declaration;
    if (!check_release(application->jobs, application->caller, application->body.sketch, fault) ||
        !declaration_parse(span_of(application->dataset.declaration), declaration, fault))
        return false;
    application->task =
        task_new(application->jobs->catalogue, &application->body, &application->dataset, declaration, fault);
    return application->task &&
           job_check_admission(&application->task->checked, declaration, application->caller->role, fault) &&
           check_work(application, fault) && make_ticket(application, fault) &&
           limits_check_cost(application->jobs, application->ticket, fault) &&
           read_inline_rows(application, fault) &&
           worthless_check(application->jobs->store, application->caller, &application->body,
                           &application->dataset, application->ticket->task, fault);
}

static struct ticket *reserve(struct application *application, struct fault *fault)
{
    struct ticket *ticket = application->ticket;
    struct row_range range = {application->dataset.id, application->dataset.uploads};
    if (!limits_check_memory(application->jobs, ticket, application->caller, range, fault) ||
        !ticket_make_stand_in(ticket, fault))
        return NULL;
    application->ticket = NULL;
    ticket->job.token = application->caller->token;
    return queue_reserve(application->jobs, ticket, application->caller, fault) ? ticket : NULL;
}

static bool accept(struct application *application, const struct submission *submission,
                   struct retry_mark retry, struct stored_job *job, struct fault *fault)
{
    struct jobs *jobs = application->jobs;
    const struct job_body *body = &application->body;
    AUTO(buffer_release) struct buffer text = {0};
    AUTO(buffer_release) struct buffer objective = {0};
    AUTO(buffer_release) struct buffer matroid = {0};
    AUTO(buffer_release) struct buffer terms = {0};
    if (!task_write_terms(application->ticket->task, &terms, fault) || !job_body_write(body, &text, fault) ||
        !job_body_write_member(body, "objective", &objective, fault) ||
        !job_body_write_member(body, "matroid", &matroid, fault))
        return false;
    struct ticket *ticket = reserve(application, fault);
    if (!ticket)
        return false;
    const struct network_view *network = &ticket->task->network;
    struct job_order order = {
        .caller = application->caller,
        .dataset = &application->dataset,
        .inline_rows = application->inline_rows,
        .retry = retry,
        .purpose = purpose_of(body->purpose)->name,
        .ground_set = {FILE_GROUND_SET, body->ground_set, ticket->task->items.generation},
        .network = {FILE_NETWORK, network->network ? network->name : NULL, network->version},
        .sketch = body->sketch,
        .periods = ticket->task->agents.periods,
        .label = body->label,
        .rank = ticket->task->checked.rank,
        .algorithm = ALGORITHM_NAMES[ticket->task->checked.request.algorithm],
        .charge = ticket->task->checked.charge,
        .release_after = llround(hold_seconds(ticket) * 1000),
        .objective = {objective.bytes, objective.length},
        .matroid = {matroid.bytes, matroid.length},
        .terms = {terms.bytes, terms.length},
        .body = {text.bytes, text.length},
        .answer_bytes = task_answer_bytes(ticket->task),
    };
    bool accepted = store_accept_job(jobs->store, &order, job, fault);
    if (!accepted || order.replayed) {
        queue_withdraw(jobs, ticket);
        return accepted;
    }
    snprintf(job->request_id, sizeof job->request_id, "%s",
             submission->request_id ? submission->request_id : "");
    atomic_fetch_add(&jobs->accepted, 1);
    queue_admit(jobs, ticket, job);
    return true;
}

bool jobs_submit(struct jobs *jobs, const struct submission *submission, struct stored_job *job,
                 struct fault *fault)
{
    AUTO(application_release) struct application application = {.jobs = jobs, .caller = submission->caller};
    *job = (struct stored_job){0};
    bool replayed = false;
    if (!read_body(&application, submission->body, submission->purpose, fault))
        return false;
    /* A retry is answered before any check that may have changed its mind since, the grant aside. */
    struct retry_mark retry =
        retry_mark_of(submission->idempotency_key, (unsigned char)submission->purpose, submission->body);
    if (retry.key && !store_find_retry(jobs->store, submission->caller, &retry, job, &replayed, fault))
        return false;
    return replayed || (check(&application, fault) && accept(&application, submission, retry, job, fault));
}

json_t *jobs_estimate(struct jobs *jobs, const struct caller *caller, struct span body, struct fault *fault)
{
    AUTO(application_release) struct application application = {.jobs = jobs, .caller = caller};
    if (!read_body(&application, body, PURPOSE_AS_SHOWN, fault) || !check(&application, fault) ||
        (application.inline_rows && !upload_check_inline(application.inline_rows, fault)))
        return NULL;
    const struct task *task = application.ticket->task;
    const struct checked_job *job = &task->checked;
    struct amount left;
    struct fault refusal;
    bool fits = ledger_quote(&application.dataset, task->agents.periods, job->charge, &left, &refusal);
    json_t *answer = json_pack("{so sb si sO* sO*}", "charge", answer_amount(job->charge), "fits", fits,
                               "rank", (int)job->rank, "words", job->words, "warnings", job->warnings);
    if (!application.dataset.is_public) {
        set_member(&answer, "remaining", answer_amount(left));
        set_member(&answer, "remaining_after", answer_amount(fits ? ledger_left(left, job->charge) : left));
    }
    double hold = hold_seconds(application.ticket);
    if (hold > 0)
        set_member(&answer, "hold_seconds", json_real(ceil(hold * 1000) / 1000));
    if (!fits) {
        set_member(&answer, "detail", json_string(refusal.detail));
        set_member(&answer, "template", message_template(&refusal.message));
    }
    return answer || fail_memory(fault) ? answer : NULL;
}

struct ticket *jobs_evaluate(struct jobs *jobs, const struct caller *caller, enum job_purpose purpose,
                             struct span body, struct fault *fault)
{
    AUTO(application_release) struct application application = {.jobs = jobs, .caller = caller};
    if (!read_body(&application, body, purpose, fault) || !check(&application, fault))
        return NULL;
    application.ticket->is_evaluation = true;
    struct ticket *ticket = reserve(&application, fault);
    if (!ticket)
        return NULL;
    struct stored_dataset *dataset = &application.dataset;
    if (application.declaring &&
        !store_put_dataset(jobs->store, caller, dataset, application.inline_rows, fault)) {
        queue_withdraw(jobs, ticket);
        return NULL;
    }
    struct stored_job job = {.token = caller->token, .dataset_id = dataset->id, .uploads = dataset->uploads};
    snprintf(job.id, sizeof job.id, "%p", (void *)ticket);
    queue_admit(jobs, ticket, &job);
    return ticket;
}
