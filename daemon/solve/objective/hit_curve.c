#include "solve/objective/hit_curve.h"

void hit_curve_init(struct hit_curve *curve, const struct objective_spec *spec)
{
    curve->is_cut = spec->type == OBJECTIVE_CUT;
    curve->cap = curve->is_cut ? 1 : spec->cap;
    double whole = 0;
    for (uint32_t hits = curve->cap; hits-- > 0;) {
        curve->steps[hits] = spec->type == OBJECTIVE_PROPORTIONAL ? 1.0 / (hits + 1) : 1;
        whole += curve->steps[hits];
    }
    for (uint32_t hits = 0; hits < curve->cap; hits++)
        curve->steps[hits] /= whole;
    curve->steps[curve->cap] = 0;
}

double hit_curve_value(const struct hit_curve *curve, uint32_t hits, uint32_t size)
{
    double value = 0;
    for (uint32_t at = 0; at < hits && at < curve->cap; at++)
        value += curve->steps[at];
    return curve->is_cut && hits == size ? 0 : value;
}

/* An entry loses where all the others are hits. */
static void subtract_full_rows(const double *levels, uint32_t held, uint32_t size, double *slopes,
                               double *all_after)
{
    all_after[held] = 1;
    for (uint32_t at = held; at-- > 0;)
        all_after[at] = all_after[at + 1] * levels[at];
    if (held + 1 == size)
        slopes[held] -= all_after[0];
    double all_before = 1;
    for (uint32_t at = 0; held == size && at < held; all_before *= levels[at++])
        slopes[at] -= all_before * all_after[at + 1];
}

/* Row j of `ahead` has, for each number of hits, the step to be expected once the entries from j on are drawn
 * too. `chances` has the distribution of the hits among the entries before the current one. */
void hit_curve_slopes(const struct hit_curve *curve, const double *levels, uint32_t held, uint32_t size,
                      double *slopes, double *scratch)
{
    size_t counts = held < curve->cap ? held + 1 : curve->cap, width = counts + 1;
    double *chances = scratch, *ahead = scratch + width;
    for (size_t hits = 0; hits < width; hits++) {
        ahead[held * width + hits] = curve->steps[hits];
        chances[hits] = hits == 0;
    }
    for (size_t at = held; at-- > 0;) {
        double *row = ahead + at * width, *next = row + width;
        for (size_t hits = 0; hits < counts; hits++)
            row[hits] = next[hits] + levels[at] * (next[hits + 1] - next[hits]);
        row[counts] = 0;
    }
    slopes[held] = ahead[0];
    for (size_t at = 0; at < held; at++) {
        const double *next = ahead + (at + 1) * width;
        double slope = 0, fewer = 0;
        for (size_t hits = 0; hits < counts; hits++) {
            double chance = chances[hits];
            slope += chance * next[hits];
            chances[hits] += levels[at] * (fewer - chance);
            fewer = chance;
        }
        slopes[at] = slope;
    }
    if (curve->is_cut)
        subtract_full_rows(levels, held, size, slopes, scratch);
}
