/* The parts of a call that may block, and so run on a pool's thread.
 *
 * Every step but the last begins by looking the token up afresh. So a token that is revoked or expires gets
 * nothing more stored and nothing more shown, however long ago its request began.
 */
#ifndef HTTP_STEPS_H
#define HTTP_STEPS_H

#include "http/call.h"

enum step {
    STEP_ADMIT,  /* checks the role and the query, before any of the body is taken */
    STEP_OPEN,   /* opens a file's intake */
    STEP_FEED,   /* hands the intake what has arrived */
    STEP_HANDLE, /* runs the route's handler, or the one that it left to go on */
    STEP_CLOSE,  /* frees the intake of a call that was cut short */
};

MUST_CHECK bool step_run(enum step step, struct call *call, struct fault *fault);

#endif
