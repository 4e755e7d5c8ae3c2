/* How coarse the cells behind some synthetic points are for one job. */
#ifndef SOLVE_SURVEY_BLUR_H
#define SOLVE_SURVEY_BLUR_H

#include "solve/request.h"
#include "solve/survey/synthetic.h"

/* A cell this many reaches wide says nothing of which site serves its people, and nor does a wider one. */
#define WORST_BLUR 3.0

enum {
    BLUR_PROBES = 256
};

/* Lists rows at equal steps through the people. They are in the order of their cells, so these spread evenly.
 */
uint32_t blur_probes(const struct synthetic *points, uint32_t rows[BLUR_PROBES]);

/* The mean width of people's cells, in reaches, over the share that the included items leave of what all
 * the items would give them.
 * With cells of 200 m, a radius of 400 m and half of all people served already, it is 1. Only people whom
 * some site can serve count, unless the sites are very many. Fails for want of memory. */
MUST_CHECK bool blur_of(const struct synthetic *points, const struct objective_spec *objective,
                        struct item_list included, double *blur);

#endif
