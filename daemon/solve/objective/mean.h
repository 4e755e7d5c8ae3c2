/* Agents with several rows. An agent's gain is the mean of its rows' gains, so more rows give no more weight.
 */
#ifndef SOLVE_OBJECTIVE_MEAN_H
#define SOLVE_OBJECTIVE_MEAN_H

#include "solve/objective/family.h"

struct objective *mean_open(const struct family *family, const struct objective_source *source);

uint32_t mean_row_count(struct cohort cohort, uint32_t at);

/* Lists the cohort's rows, agent by agent. Returns the array behind `rows` for the caller to free, or NULL.
 */
uint32_t *mean_list_rows(struct cohort cohort, struct cohort *rows);

#endif
