/* Spare threads that jobs borrow. One team serves the whole process; a job that finds it busy works alone. */
#ifndef SOLVE_TEAM_H
#define SOLVE_TEAM_H

#include "base/fault.h"

#include <stddef.h>

struct team;

/* `helpers` is the number of cores less one, and may be 0. */
struct team *team_new(unsigned helpers, struct fault *fault);
void team_free(struct team *team);

/* While paused, helpers join no new batch, and each job works alone. */
void team_pause(struct team *team, bool paused);

/* Runs task(context, i) for each i below `count`, in any order, and returns whether all of them returned
 * true. After one returns false, the rest may be left out. With no team the caller runs them all. */
MUST_CHECK bool team_run(struct team *team, size_t count, bool (*task)(void *context, size_t index),
                         void *context);

#endif
