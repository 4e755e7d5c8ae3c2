/* An objective's `network` and `direction`: joins the items to the network, and refuses what cannot work. */
#ifndef PURPOSE_TRAVEL_H
#define PURPOSE_TRAVEL_H

#include "purpose/job_check.h"

/* Are all the body's distances from a table? Its items then need no places of their own. */
bool travel_is_by_table(const struct job_facts *facts);

/* For such a body: each item's own place, or else that of its nearest zone. The caller frees them. */
MUST_CHECK double *travel_table_places(const struct job_facts *facts, struct fault *fault);

/* Has the item neither, so that its place there means nothing? */
bool travel_table_lacks_place(const struct job_facts *facts, uint32_t item);

/* Refuses a network, which `holder` names, on a dataset that has no places. */
MUST_CHECK bool travel_check_dataset(const struct job_facts *facts, const struct field *holder,
                                     struct fault *fault);

/* For a sketch: refuses streets that lie away from all of its sites. */
MUST_CHECK bool travel_check_region(const struct job_facts *facts, const double *places, size_t count,
                                    struct fault *fault);

/* For the body's `objective` or `measure`, whose spec is complete but for this. `unneeded` flags the items
 * that can be in no set. */
MUST_CHECK bool read_travel(const struct job_facts *facts, const char *key, const bool *unneeded,
                            bool searches_all, struct objective_spec *spec, struct fault *fault);

#endif
