/* Jobs whose answer follows from public facts. They read no agent, so nobody should pay for them. */
#ifndef SOLVE_FOREGONE_H
#define SOLVE_FOREGONE_H

#include "solve/matroid/constraint.h"

/* Gives a sentence for the user that says why no data could change the answer, or else NULL. Fails for want
 * of memory. */
MUST_CHECK bool foregone_reason(const struct solve_request *request, struct constraint *constraint,
                                const char **reason);

/* That answer: each open item in turn, if it fits. `room` is scratch for the open items. */
void foregone_answer(struct constraint *constraint, uint32_t *room, struct item_set *set);

#endif
