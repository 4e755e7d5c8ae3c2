/* Turns a failed call into an exit status, and a message that says what to do next with this program. */
#ifndef CLIENT_PROBLEM_H
#define CLIENT_PROBLEM_H

#include "client/transfer.h"

/* The daemon's own error in a reply, or NULL: the connection failed, or something else answered. */
json_t *problem_in(const struct reply *reply);

_Noreturn void fail_with_reply(const struct invocation *invocation, const struct call *call,
                               const struct reply *reply, const json_t *problem);

/* For an answer that no hushpickd would give. */
_Noreturn void fail_as_stranger(const struct invocation *invocation, long http_status);

/* Says how to go on when the job that `request` asks for cannot be paid for. */
void advise_on_budget(const json_t *request, const json_t *remaining);

#endif
