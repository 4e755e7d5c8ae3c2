/* Where each group of people is, from noisy counts. Each is counted in cells of its own, as fine as its
 * number allows, and is taken to lie as everyone does wherever its counts are unclear. It sees no agent. */
#ifndef SOLVE_SURVEY_GROUPS_H
#define SOLVE_SURVEY_GROUPS_H

#include "solve/survey/points.h"

/* As survey_finish(), and it also fills in the runs. A group is one of the parts of the curator's agents. */
MUST_CHECK bool survey_finish_by_group(struct survey *survey, uint32_t groups, uint32_t least_rows,
                                       uint32_t most_rows, struct synthetic *synthetic);

#endif
