/* solve_check() for the solver's own use, which keeps the constraint that it builds on the way. */
#ifndef SOLVE_CHECK_H
#define SOLVE_CHECK_H

#include "solve/matroid/constraint.h"
#include "solve/solve.h"

/* Release the constraint also after a failure. */
MUST_CHECK bool check_job(const struct solve_request *request, struct constraint *constraint,
                          struct solve_quote *quote, struct fault *fault);

#endif
