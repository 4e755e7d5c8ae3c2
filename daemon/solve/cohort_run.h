/* solve_run(), solve_evaluate() and sketch_build() on some of a dataset's agents, for rehearsals. */
#ifndef SOLVE_COHORT_RUN_H
#define SOLVE_COHORT_RUN_H

#include "solve/objective/objective.h"
#include "solve/sketch/sketch.h"

MUST_CHECK bool solve_run_cohort(const struct solve_request *request, struct cohort cohort,
                                 struct solve_control *control, struct selection *selection,
                                 struct fault *fault);
MUST_CHECK bool solve_evaluate_cohort(const struct objective_spec *objective, struct cohort cohort,
                                      struct item_list set, struct solve_control *control, double *value,
                                      struct fault *fault);
MUST_CHECK bool sketch_build_cohort(const struct sketch_request *request, struct cohort cohort,
                                    struct solve_control *control, struct buffer *bytes, struct fault *fault);

/* Fills in why a run failed: it was stopped, or memory ran out. Returns false. */
bool solve_explain_failure(const struct solve_control *control, struct fault *fault);

#endif
