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

bool step_admit(struct call *call, struct fault *fault)
{
    return call->route->file ||
           (check_query(call, fault) &&
            (!call->gzip ||
             fail(fault, ERROR_MALFORMED, "Only a file may be gzipped. Send this body as it is.")));
}

bool step_open(struct call *call, struct fault *fault)
{
    struct intake_request request = {
        call->route->file, &call->caller,           call->name,
        call->gzip,        call->target.parameters, call->target.parameter_count};
    call->intake = intake_open(call->service->catalogue, &request, fault);
    return call->intake != NULL;
}

bool step_feed(struct call *call, struct fault *fault)
{
    if (!call->intake || call->body.length == 0)
        return true;
    size_t length = call->body.length;
    call->body.length = 0;
    return intake_feed(call->intake, call->body.bytes, length, fault);
}

bool step_handle(struct call *call, struct fault *fault)
{
    handler *next = call->next ? call->next : call->route->handle;
    call->next = NULL;
    call->awaited[0] = '\0';
    bool handled = step_feed(call, fault) && next(call, fault);
    if (!handled && fault->awaited[0] && !call->wait_is_over) {
        call->wait_seconds = LONGEST_WAIT_SECONDS;
        return call_wait(call, fault->awaited, next) && call_move(call, call->route->lane, next);
    }
    buffer_release(&call->body);
    return handled;
}

bool step_run(handler *step, struct call *call, struct fault *fault)
{
    bool succeeded = !step || (authorize(call, fault) && step(call, fault));
    if (!succeeded && call->intake) {
        /* Without memory for it, the problem goes out unexplained. */
        json_auto_t *members = json_object();
        call->explanation = members && intake_explain(call->intake, members) ? json_incref(members) : NULL;
    }
    if (!succeeded || !step || step == step_handle) {
        intake_free(call->intake);
        call->intake = NULL;
    }
    return succeeded;
}
