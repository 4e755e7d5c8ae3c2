#include "solve/privacy/interval.h"

#include <math.h>

/* One Laplace noise is within ln(20) scales of 0 with a chance of 95%. A weighted sum of several has lighter
 * tails, so it is at least as likely to be within that many times the root of its squared weights. */
static double margin_of(double scale)
{
    return log(20) * scale;
}

struct interval interval_of_sum(struct noisy_sum sum, double scale)
{
    double margin = margin_of(scale) * sqrt(sum.added + sum.subtracted);
    return (struct interval){fmax(0, sum.value), fmax(0, sum.value - margin), fmax(0, sum.value + margin)};
}

static double within(double least, double value)
{
    return fmax(least, fmin(value, 1));
}

/* At the true ratio r, part - r whole is noise alone. The interval has every r for which it is within its
 * margin, which is a quadratic inequality (Fieller 1954). */
struct interval interval_of_ratio(struct noisy_sum part, struct noisy_sum whole, double scale, double least)
{
    if (whole.value <= 0 && (whole.added == 0 || least < 0))
        return (struct interval){(least + 1) / 2, least, 1};
    if (whole.value <= 0) /* so at most one of the part and the rest is above 0 */
        return (struct interval){part.value > 0 ? 1 : whole.value > part.value ? 0 : 0.5, 0, 1};
    double ratio = part.value / whole.value, square = pow(margin_of(scale) / whole.value, 2);
    double shared = whole.added > 0 ? part.added - part.subtracted : 0;
    /* In terms of the distance from `ratio`, so that nothing cancels when the noise is tiny. */
    double bend = 1 - square * whole.added, slope = square * (ratio * whole.added - shared);
    double spread = square * (part.added + part.subtracted - ratio * (2 * shared - ratio * whole.added));
    if (bend <= 0)
        return (struct interval){within(least, ratio), least, 1};
    double root = sqrt(slope * slope + bend * fmax(spread, 0));
    return (struct interval){within(least, ratio), within(least, ratio + (slope - root) / bend),
                             within(least, ratio + (slope + root) / bend)};
}
