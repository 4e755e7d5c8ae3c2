/* Counts and logs each call that has ended.
 *
 * An owner is answered before a paid job's release, and nobody else may learn when. So an owner's calls about
 * such a job are logged at its release. The metrics never count an owner's calls of that time: the client's
 * next call, the number of its polls, or a 200 in place of a 202 would each tell a monitor.
 */
#include "http/server/loop.h"

#include "base/memory.h"
#include "http/metrics.h"

#include <stdlib.h>
#include <string.h>

struct call_record {
    const struct route *route;
    unsigned status;
    enum error_code error;
    int64_t milliseconds; /* -1 if it is not timed */
    char request_id[NAME_SIZE];
    struct address client;
    char by[NAME_SIZE];
    char method[sizeof((struct call){0}).method];
    char name[NAME_SIZE];
    char job[JOB_ID_SIZE];
    STAILQ_ENTRY(call_record) link;
};

static void count(struct metrics *metrics, const struct call_record *record)
{
    size_t row = 0;
    while (row < ROUTE_COUNT && record->route != &ROUTES[row])
        row++;
    metrics->requests[row][(record->status - FIRST_STATUS) % STATUS_COUNT]++;
    if (record->milliseconds < 0)
        return;
    size_t bucket = 0;
    while (bucket < COUNT_OF(BUCKET_MILLISECONDS) && record->milliseconds > BUCKET_MILLISECONDS[bucket])
        bucket++;
    metrics->buckets[bucket]++;
    metrics->milliseconds += (uint64_t)record->milliseconds;
}

/* The path is the route's own and the name is a valid one, so nothing that a client made up is recorded. */
static void log_call(const struct call_record *record, const char *message)
{
    const struct route *route = record->route;
    bool is_ours = record->status >= 500 && record->error != ERROR_BUSY;
    log_event(is_ours ? LOG_LEVEL_ERROR : LOG_LEVEL_INFO, "request", {"request_id", record->request_id},
              {"client", address_text(&record->client).text}, {"by", record->by},
              {"method", route ? record->method : NULL}, {"route", route ? route->path : "other"},
              {"job", record->job}, {"name", record->job[0] ? NULL : record->name},
              {"status", decimal_text(record->status, 1).text},
              {"code", record->error ? error_kind(record->error)->name : NULL},
              {"ms", record->milliseconds >= 0 ? decimal_text(record->milliseconds, 1).text : NULL},
              {"message", message});
}

/* Of the faults only the store's are spelt out: the others may quote private rows. */
void record_call(const struct exchange *exchange, unsigned status, const struct fault *fault)
{
    struct server *server = exchange->server;
    const struct call *call = &exchange->call;
    bool is_timed = call->route && !call->route->is_untimed;
    struct call_record record = {call->route, status, fault ? fault->code : ERROR_NONE,
                                 is_timed ? server->now - exchange->started_at : -1, .client = call->client};
    memcpy(record.request_id, call->request_id, sizeof record.request_id);
    memcpy(record.by, call->caller.name, sizeof record.by);
    memcpy(record.method, call->method, sizeof record.method);
    memcpy(record.name, call->name, sizeof record.name);
    bool is_secret = call->caller.role == ROLE_OWNER && jobs_is_veiled(server->service->jobs, NULL);
    if (!is_secret)
        count(server->service->metrics, &record);
    const char *job = call->job[0] ? call->job : call->name;
    bool is_veiled = is_secret && job[0] && jobs_is_veiled(server->service->jobs, job);
    memcpy(record.job, is_veiled ? job : call->job, sizeof record.job);
    const char *message = fault && fault->code == ERROR_STORAGE ? fault->detail : NULL;
    if (message || !is_veiled) {
        log_call(&record, message);
        return;
    }
    /* Without memory the record is lost, which is better than early. */
    struct call_record *kept = array_copy(&record, 1, sizeof record);
    if (kept)
        STAILQ_INSERT_TAIL(&server->veiled_calls, kept, link);
}

void records_publish_released(struct server *server, bool is_closing)
{
    struct call_record *next = STAILQ_FIRST(&server->veiled_calls);
    STAILQ_INIT(&server->veiled_calls);
    while (next) {
        struct call_record *record = next;
        next = STAILQ_NEXT(record, link);
        if (!is_closing && jobs_is_veiled(server->service->jobs, record->job)) {
            STAILQ_INSERT_TAIL(&server->veiled_calls, record, link);
        } else {
            log_call(record, NULL);
            free(record);
        }
    }
}
