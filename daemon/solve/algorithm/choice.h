/* Whether `auto` goes by noisy counts or by private picks: by an estimate of what each would lose.
 *
 * It sees public parameters and a survey's first, cheap count. docs/algorithms.md works through an example.
 */
#ifndef SOLVE_ALGORITHM_CHOICE_H
#define SOLVE_ALGORITHM_CHOICE_H

#include "solve/algorithm/run.h"
#include "solve/survey/survey.h"

bool choice_is_counts(const struct run *run, const struct survey *survey);

/* How many synthetic agents the counts should become. */
uint32_t choice_rows(const struct run *run);

/* How hard to search those, as search.h measures it. */
double choice_effort(const struct run *run, const struct survey *survey);

#endif
