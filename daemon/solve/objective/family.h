/* What each family of agent functions supplies. */
#ifndef SOLVE_OBJECTIVE_FAMILY_H
#define SOLVE_OBJECTIVE_FAMILY_H

#include "solve/objective/objective.h"

struct sparse_rule;

/* To the nearest gain unit, without a call into libm. */
static inline int32_t gain_of(double value)
{
    return (int32_t)(value * GAIN_ONE + (value < 0 ? -0.5 : 0.5));
}

struct family {
    struct objective *(*open)(const struct family *family, const struct objective_source *source);
    /* Writes each row's value for `set`. */
    bool (*values)(const struct family *family, const struct objective_spec *spec, struct cohort rows,
                   struct item_list set, const atomic_bool *stop, double *values);
    /* As objective_row_time(). A row has no more entries than there are items. */
    double (*row_time)(const struct objective_spec *spec, struct pick_shape shape);
    const struct sparse_rule *rule; /* for those built on sparse.h */

    unsigned kinds; /* a bit for each dataset kind that it reads */
    bool monotone;
    bool diminishes_whole; /* promise 2 of objective.h, under the unit step */
    bool diminishes_fractional;
};

extern const struct family PLACES_FAMILY;
extern const struct family TRIPS_FAMILY;
extern const struct family BEST_RATING_FAMILY;
extern const struct family TOTAL_FAMILY;
extern const struct family FUNDING_FAMILY;
extern const struct family COVERAGE_FAMILY;
extern const struct family PROPORTIONAL_FAMILY;
extern const struct family CUT_FAMILY;
extern const struct family TABLE_FAMILY;

#endif
