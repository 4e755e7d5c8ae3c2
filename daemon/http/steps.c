#include "http/steps.h"

#include "base/nearest.h"
#include "data/intake.h"
#include "http/routes.h"

#include <string.h>

static bool authorize(struct call *call, struct fault *fault)
{
    enum access access = call->route->access;
    if (access == FOR_ANYONE)
        return true;
    if (!call->has_token)
        return fail(
            fault, ERROR_UNAUTHORIZED,
            "Send the header \"Authorization: Bearer TOKEN\". The owner's token is in " OWNER_TOKEN_FILE
            " in the daemon's state folder, and the owner can make others.");
    if (!store_authenticate(call->service->store, span_of(call->token.text), &call->caller, fault))
        return false;
    if (access & (1U << call->caller.role))
        return true;

    const char *roles[ROLE_COUNT];
    size_t count = 0;
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (access & (1U << role))
            roles[count++] = ROLE_NAMES[role];
    return fail(fault, ERROR_FORBIDDEN, "%s %s needs the role %s, and this token's role is %s.",
                call->route->method, call->route->path, phrase_of_words(roles, count, "or").text,
                ROLE_NAMES[call->caller.role]);
}

static bool admit(const struct call *call, struct fault *fault)
{
    return call->route->file ||
           (check_query(call, fault) &&
            (!call->gzip ||
             fail(fault, ERROR_MALFORMED, "Only a file may be gzipped. Send this body as it is.")));
}

static bool open_file(struct call *call, struct fault *fault)
{
    struct intake_request request = {
        call->route->file, &call->caller,           call->name,
        call->gzip,        call->target.parameters, call->target.parameter_count};
    return (request.kind != INTAKE_NETWORK || check_query(call, fault)) &&
           (call->intake = intake_open(call->service->catalogue, &request, fault));
}

static bool feed(struct call *call, struct fault *fault)
{
    if (!call->intake || call->body.length == 0)
        return true;
    size_t length = call->body.length;
    call->body.length = 0;
    return intake_feed(call->intake, call->body.bytes, length, fault);
}

static bool handle(struct call *call, struct fault *fault)
{
    handler *next = call->next ? call->next : call->route->handle;
    call->next = NULL;
    call->awaited[0] = '\0';
    bool handled = feed(call, fault) && next(call, fault);
    if (!handled && fault->awaited[0] && !call->wait_is_over) {
        call->wait_seconds = LONGEST_WAIT_SECONDS;
        return call_wait(call, fault->awaited, next) && call_move(call, call->route->lane, next);
    }
    buffer_release(&call->body);
    return handled;
}

static bool perform(enum step step, struct call *call, struct fault *fault)
{
    switch (step) {
    case STEP_ADMIT:
        return admit(call, fault);
    case STEP_OPEN:
        return open_file(call, fault);
    case STEP_FEED:
        return feed(call, fault);
    default:
        return handle(call, fault);
    }
}

/* Without memory for it, the problem goes out unexplained. */
static json_t *explanation_of(const struct intake *intake)
{
    json_auto_t *members = json_object();
    return members && intake_explain(intake, members) ? json_incref(members) : NULL;
}

bool step_run(enum step step, struct call *call, struct fault *fault)
{
    bool succeeded = step == STEP_CLOSE || (authorize(call, fault) && perform(step, call, fault));
    if (!succeeded && call->intake)
        call->explanation = explanation_of(call->intake);
    if (!succeeded || step >= STEP_HANDLE) {
        intake_free(call->intake);
        call->intake = NULL;
    }
    return succeeded;
}
