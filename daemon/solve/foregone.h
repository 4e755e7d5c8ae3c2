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

/* For embeddings, takes the items for people like them. If all the other items together would give those next
 * to nothing, `apart` is the mean distance to an item's nearest; otherwise it is 0. Fails for want of memory.
 */
MUST_CHECK bool foregone_out_of_reach(const struct objective_spec *objective, double *apart);

#endif
