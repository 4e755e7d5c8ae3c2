/* From noisy counts to synthetic agents. A survey buys its counts from a curator in stages, and lays out the
 * bins of each stage by the ground set and the noisy counts before it. It sees no agent.
 *
 * Beginning one costs a small share of the budget, and tells enough to decide whether to finish it.
 */
#ifndef SOLVE_SURVEY_SURVEY_H
#define SOLVE_SURVEY_SURVEY_H

#include "solve/privacy/curator.h"
#include "solve/survey/synthetic.h"

struct survey_subject {
    enum dataset_kind kind;
    uint32_t items;
    uint32_t dimensions; /* points, as are the next three */
    const double *coordinates;
    bool geographic;
    double reach;     /* nobody further from every item matters, in metres if geographic; 0 if unknown */
    double max_value; /* ratings */
};

/* The subject for one job. False if counts cannot serve its objective. */
bool survey_subject_of(const struct objective_spec *objective, struct survey_subject *subject);

/* The first member of each kind's own struct. */
struct survey {
    /* Spends all that the curator has left, on about so many synthetic agents. Baskets and
     * ratings also get a row for each item, and with 0 only those. */
    bool (*finish)(struct survey *self, uint32_t rows, struct synthetic *synthetic);
    void (*release)(struct survey *self);

    double people;    /* about how many matter to some item; at least the noise in that figure */
    double mean_size; /* baskets and ratings: of their rows, as bins.h defines it; 0 if the noise hides it */
    bool is_of_a_sample;
};

/* NULL for want of memory, or when stopped. The subject and the curator must outlive the survey. */
struct survey *survey_begin(const struct survey_subject *subject, struct curator *curator);

/* For AUTO. */
void survey_end(struct survey **survey);

/* What survey_begin() calls for each kind. */
struct survey *survey_points(const struct survey_subject *subject, struct curator *curator);
struct survey *survey_items(const struct survey_subject *subject, struct curator *curator);

#endif
