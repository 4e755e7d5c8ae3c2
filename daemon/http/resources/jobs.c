#include "http/resources/common.h"

#include "http/resources/job_view.h"
#include "http/routes.h"
#include "items/writer.h"
#include "purpose/task.h"
#include "store/quota.h"
#include "store/sketches.h"

#include <stdlib.h>
#include <string.h>

static bool reply_job(struct call *call, unsigned status, const struct stored_job *job, struct fault *fault)
{
    json_t *answer = job_json(call, job, fault);
    return answer && reply_json(call, status, answer, fault);
}

static bool read_job(struct call *call, struct stored_job *job, struct fault *fault)
{
    return jobs_read(call->service->jobs, &call->caller, call->job[0] ? call->job : call->name, job, fault);
}

static bool should_wait(const struct call *call, const struct stored_job *job)
{
    return !job_has_ended(job->state) && call->wait_seconds > 0 && !call->wait_is_over;
}

static handler look_at_submitted;

static bool answer_submitted(struct call *call, const struct stored_job *job, struct fault *fault)
{
    if (should_wait(call, job))
        return call_wait(call, job->id, look_at_submitted);
    reply_header_print(call, "Location", "%s/v1/jobs/%s", call->prefix, job->id);
    return reply_job(call, job_has_ended(job->state) ? 200 : 202, job, fault);
}

static bool look_at_submitted(struct call *call, struct fault *fault)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    return read_job(call, &job, fault) && answer_submitted(call, &job, fault);
}

bool submit_job(struct call *call, struct fault *fault)
{
    struct submission submission = {
        .caller = &call->caller,
        .purpose = call->route->purpose,
        .request_id = call->request_id,
        .body = call_body(call),
        .idempotency_key = call->idempotency_key[0] ? call->idempotency_key : NULL,
    };
    AUTO(stored_job_release) struct stored_job job = {0};
    call->wait_seconds = strtod(call_parameter(call, "wait"), NULL);
    if (!jobs_submit(call->service->jobs, &submission, &job, fault))
        return false;
    memcpy(call->job, job.id, sizeof call->job);
    return answer_submitted(call, &job, fault);
}

bool estimate_job(struct call *call, struct fault *fault)
{
    json_t *answer = jobs_estimate(call->service->jobs, &call->caller, call_body(call), fault);
    return answer && reply_json(call, 200, answer, fault);
}

/* This runs again when the work has ended. Once the call has ended, for whatever reason, the work is dropped.
 */
bool evaluate_job(struct call *call, struct fault *fault)
{
    struct jobs *jobs = call->service->jobs;
    if (!call->evaluation)
        call->evaluation = jobs_evaluate(jobs, &call->caller, call->route->purpose, call_body(call), fault);
    if (!call->evaluation)
        return false;
    buffer_release(&call->body);
    const char *answer = jobs_answer_of(jobs, call->evaluation, fault);
    return answer && reply_json(call, 200, answer_verbatim(span_of(answer)), fault);
}

static bool show_selection(struct call *call, struct fault *fault)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    AUTO(item_view_release) struct item_view view = {0};
    const char *format = call_parameter(call, "format");
    if (!read_job(call, &job, fault) || !selection_view_open(call->service->catalogue, &job, &view, fault))
        return false;
    struct item_table table = {view.set, view.items, view.count, view.notes};
    if (strcmp(format, "items") == 0)
        return reply_json(call, 200, write_items_json(table), fault);

    reply_header_print(call, "Content-Disposition", "attachment; filename=\"hushpick-%s.%s\"", job.id,
                       format);
    if (strcmp(format, "geojson") == 0) {
        reply_header(call, "Content-Type", "application/geo+json");
        return reply_json(call, 200, write_items_geojson(table), fault);
    }
    if (!write_items_csv(table, &call->reply.written))
        return fail_memory(fault);
    return reply_written(call, 200, "text/csv; charset=utf-8");
}

bool show_job(struct call *call, struct fault *fault)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    call->wait_seconds = strtod(call_parameter(call, "wait"), NULL);
    if (!read_job(call, &job, fault))
        return false;
    memcpy(call->job, job.id, sizeof call->job);
    if (should_wait(call, &job))
        return call_wait(call, job.id, show_job);
    return strcmp(call_parameter(call, "format"), "json") == 0 ? reply_job(call, 200, &job, fault)
                                                               : call_move(call, LANE_BULK, show_selection);
}

bool show_job_request(struct call *call, struct fault *fault)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    struct buffer *body = &call->reply.written;
    return read_job(call, &job, fault) && store_read_job_body(call->service->store, job.id, body, fault) &&
           (body->length > 0 || fail(fault, ERROR_NOT_FOUND, "The job's request was cleared.")) &&
           reply_written(call, 200, "application/json");
}

bool cancel_job(struct call *call, struct fault *fault)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    if (!jobs_cancel(call->service->jobs, &call->caller, call->name, &job, fault))
        return false;
    memcpy(call->job, job.id, sizeof call->job);
    return reply_job(call, 200, &job, fault);
}

static bool add_job(void *context, const struct stored_job *job, struct fault *fault)
{
    struct call *call = context;
    struct stored_job seen = jobs_as_seen(call->service->jobs, &call->caller, job);
    json_t *entry = job_json(call, &seen, fault);
    return entry && page_add(call, entry, fault);
}

/* The list has no pages, whose cursor would give away a figure that is not yet released. */
static bool add_released(void *context, const struct stored_job *job, struct fault *fault)
{
    const struct call *call = context;
    return jobs_as_seen(call->service->jobs, &call->caller, job).state != JOB_DONE ||
           add_job(context, job, fault);
}

bool list_job_figures(struct call *call, struct fault *fault)
{
    AUTO(stored_job_release) struct stored_job job = {0};
    return read_job(call, &job, fault) &&
           (job.state != JOB_DONE ||
            store_list_figures(call->service->store, &call->caller, job.id, add_released, call, fault)) &&
           reply_page(call, "jobs", fault);
}

static bool list(struct call *call, struct job_filter filter, const char *key, struct fault *fault)
{
    filter.dataset = call_parameter(call, "dataset");
    return store_list_jobs(call->service->store, &call->caller, filter, call_page(call), add_job, call,
                           fault) &&
           reply_page(call, key, fault);
}

bool list_jobs(struct call *call, struct fault *fault)
{
    return list(call, (struct job_filter){.purpose = call_parameter(call, "purpose")}, "jobs", fault);
}

bool list_sketches(struct call *call, struct fault *fault)
{
    return list(call, (struct job_filter){.holds_sketch = true}, "sketches", fault);
}

bool delete_sketch(struct call *call, struct fault *fault)
{
    return store_delete_sketch(call->service->store, &call->caller, call->name, fault) &&
           reply_static(call, 204, NULL, span_of(""));
}

bool clear_requests(struct call *call, struct fault *fault)
{
    struct cleared_requests cleared;
    return store_clear_requests(call->service->store, &call->caller, call_parameter(call, "by"),
                                call_parameter(call, "dataset"), &cleared, fault) &&
           reply_json(
               call, 200,
               json_pack("{sI sI}", "jobs", (json_int_t)cleared.jobs, "bytes", (json_int_t)cleared.bytes),
               fault);
}
