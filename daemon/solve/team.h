/* Spare threads that jobs borrow. One team serves the whole process; a job that finds it busy works alone. */
#ifndef SOLVE_TEAM_H
#define SOLVE_TEAM_H

#include "base/fault.h"

#include <stddef.h>

struct team;

/* `helpers` is the number of cores less one, and may be 0. */
struct team *team_new(unsigned helpers, struct fault *fault);
void team_free(struct team *team);

#endif
