/* The parts of a call that may block, and so run on a pool's thread.
 *
 * Every step begins by looking the token up afresh. So a token that is revoked or expires gets
 * nothing more stored and nothing more shown, however long ago its request began.
 */
#ifndef HTTP_STEPS_H
#define HTTP_STEPS_H

#include "http/call.h"

handler step_admit;  /* checks the role and the query, before any of the body is taken */
handler step_open;   /* opens a file's intake */
handler step_feed;   /* hands the intake what has arrived */
handler step_handle; /* runs the route's handler, or the one that it left to go on */

/* A step that fails frees the intake. A step of NULL does only that, for a call that was cut short. */
MUST_CHECK bool step_run(handler *step, struct call *call, struct fault *fault);

#endif
