/* An evaluation or a preview runs on a worker while its call waits. Either may end first, so they share its
 * outcome. Once the call has ended, for whatever reason, the work is dropped. */
#include "http/resources/common.h"

#include "base/memory.h"
#include "http/notices.h"
#include "http/routes.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct outcome {
    atomic_int holders;
    const struct service *service;
    char subject[JOB_ID_SIZE];

    atomic_bool is_known; /* then the next two may be read */
    char *answer;
    struct fault fault;
};

static void release_outcome(void *context)
{
    struct outcome *outcome = context;
    if (--outcome->holders > 0)
        return;
    free(outcome->answer);
    free(outcome);
}

static void abandon_outcome(void *context)
{
    const struct outcome *outcome = context;
    if (!outcome->is_known)
        jobs_abandon(outcome->service->jobs, context);
    release_outcome(context);
}

static void take_outcome(void *context, const char *answer, const struct fault *fault)
{
    struct outcome *outcome = context;
    if (fault)
        outcome->fault = *fault;
    else if (!(outcome->answer = strdup(answer)))
        (void)fail_memory(&outcome->fault);
    outcome->is_known = true;
    notices_announce(outcome->service->notices, outcome->subject);
    release_outcome(outcome);
}

static bool look_at_outcome(struct call *call, struct fault *fault)
{
    const struct outcome *outcome = call->kept;
    if (!outcome->is_known)
        return call->wait_is_over
                   ? fail(fault, ERROR_BUSY, "The workers did not finish this in time. Try again later.")
                   : call_wait(call, outcome->subject, look_at_outcome);
    if (outcome->fault.code) {
        *fault = outcome->fault;
        return false;
    }
    return reply_json(call, 200, answer_verbatim(span_of(outcome->answer)), fault);
}

bool evaluate_job(struct call *call, struct fault *fault)
{
    struct outcome *outcome = NEW(struct outcome);
    if (!outcome)
        return fail_memory(fault);
    outcome->holders = 2;
    outcome->service = call->service;
    snprintf(outcome->subject, sizeof outcome->subject, "%p", (void *)outcome);
    if (!jobs_evaluate(call->service->jobs, &call->caller, call->route->purpose, call_body(call),
                       take_outcome, outcome, fault)) {
        free(outcome);
        return false;
    }
    call->kept = outcome;
    call->release_kept = abandon_outcome;
    call->wait_seconds = LONGEST_WAIT_SECONDS;
    return look_at_outcome(call, fault);
}
