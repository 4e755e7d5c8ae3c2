/* From noisy counts of places to synthetic agents. A survey buys its counts from a curator in stages, and
 * lays out each stage's cells by the ground set and the noisy counts before it. It sees no agent.
 * docs/sketches.md explains the steps.
 */
#ifndef SOLVE_SURVEY_POINTS_H
#define SOLVE_SURVEY_POINTS_H

#include "solve/privacy/curator.h"
#include "solve/survey/cells.h"
#include "solve/survey/synthetic.h"

struct survey {
    struct curator *curator;
    struct cells cells;
    struct estimate elsewhere; /* the people who matter to no site */
    double nearness;           /* among anchors: the mean worth of the nearest one, to those who matter */
    double noise;              /* the scale of the last count */
    uint32_t zooms;
    double kept; /* the share of the people whom it counts */
};

/* The subject for one job. False if cells of space cannot serve its objective. */
bool survey_subject_of(const struct objective_spec *objective, struct survey_subject *subject);

/* Counts the people who matter to some site, for a small share of the budget. The curator must outlive the
 * survey. Release it also after a failure. */
MUST_CHECK bool survey_begin(struct survey *survey, const struct survey_subject *subject,
                             struct curator *curator);
/* The same for one job in cells of space. It counts only a sample, if the people are many for so many rows.
 */
MUST_CHECK bool survey_begin_sampled(struct survey *survey, const struct survey_subject *subject,
                                     struct curator *curator, uint32_t rows);
void survey_release(struct survey *survey);

/* That count, or the noise in it if that is more. */
static inline double survey_people(const struct survey *survey)
{
    return survey->cells.list->people;
}

/* For one job: buys a few more cheap counts. It gives
 * some rough synthetic agents, with the widths that their cells would have in the end. */
MUST_CHECK bool survey_forecast(struct survey *survey, uint32_t rows, struct synthetic *synthetic);

/* Spends all that the curator has left. It makes about `least_rows` synthetic agents, and up to `most_rows`
 * if the counts can tell so many apart. */
MUST_CHECK bool survey_finish(struct survey *survey, uint32_t least_rows, uint32_t most_rows,
                              struct synthetic *synthetic);

/* The rest is for groups.c. Spends that share of what is left on bins that have no layout yet: `nodes` gives
 * the bin of each cell. */
MUST_CHECK bool survey_count(struct survey *survey, const struct cell_node *nodes, struct bins bins,
                             double share, double *counts);

/* With so many stages to go: the next one's share of what is left, and the people in a cell of the last. */
double survey_stage_share(uint32_t stages);
double survey_finest_part(const struct survey *survey, uint32_t rows, uint32_t stages);

#endif
