#include "solve/objective/hit_curve.h"

#include "solve/simd.h"

enum {
    FEW_COUNTS = 6
};

void hit_curve_init(struct hit_curve *curve, const struct objective_spec *spec)
{
    *curve = (struct hit_curve){.is_cut = spec->type == OBJECTIVE_CUT};
    curve->cap = curve->is_cut ? 1 : spec->cap;
    double whole = 0;
    for (uint32_t hits = curve->cap; hits-- > 0;) {
        curve->steps[hits] = spec->type == OBJECTIVE_PROPORTIONAL ? 1.0 / (hits + 1) : 1;
        whole += curve->steps[hits];
    }
    for (uint32_t hits = 0; hits < curve->cap; hits++)
        curve->steps[hits] /= whole;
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
SIMD_BODY void capped_slopes(const double *steps, size_t counts, const double *levels, size_t held,
                             double *restrict slopes, double *restrict chances, double *restrict ahead)
{
    for (size_t hits = 0; hits < counts; hits++) {
        ahead[held * counts + hits] = steps[hits];
        chances[hits] = hits == 0;
    }
    for (size_t at = held; at-- > 0;) {
        double *row = ahead + at * counts, more = 0;
        for (size_t hits = counts; hits-- > 0;) {
            double same = row[counts + hits];
            row[hits] = same + levels[at] * (more - same);
            more = same;
        }
    }
    slopes[held] = ahead[0];
    for (size_t at = 0; at < held; at++) {
        double slope = 0, fewer = 0;
        for (size_t hits = 0; hits < counts; hits++) {
            double chance = chances[hits];
            slope += chance * ahead[(at + 1) * counts + hits];
            chances[hits] += levels[at] * (fewer - chance);
            fewer = chance;
        }
        slopes[at] = slope;
    }
}

/* How many numbers of hits to follow. More than can occur, or than the cap, change nothing. */
static size_t counts_for(const struct hit_curve *curve, uint32_t held)
{
    size_t counts = held < curve->cap ? held + 1 : curve->cap;
    return counts > FEW_COUNTS ? counts : FEW_COUNTS;
}

size_t hit_curve_scratch(const struct hit_curve *curve, uint32_t held)
{
    return ((size_t)held + 2) * counts_for(curve, held);
}

void hit_curve_slopes(const struct hit_curve *curve, const double *levels, uint32_t held, uint32_t size,
                      double *slopes, double *scratch)
{
    size_t counts = counts_for(curve, held);
    /* Most rows are short, and loops of a known length are several times as quick on them. */
    if (curve->cap == 1)
        capped_slopes(curve->steps, 1, levels, held, slopes, (double[1]){0}, scratch);
    else if (counts == FEW_COUNTS)
        capped_slopes(curve->steps, FEW_COUNTS, levels, held, slopes, (double[FEW_COUNTS]){0}, scratch);
    else
        capped_slopes(curve->steps, counts, levels, held, slopes, scratch, scratch + counts);
    if (curve->is_cut)
        subtract_full_rows(levels, held, size, slopes, scratch);
}
