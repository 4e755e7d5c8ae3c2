#include "solve/privacy/interval.h"

#include <math.h>
#include <stdbool.h>

static const double RISK = 0.05;
static const struct interval UNKNOWN = {0.5, 0, 1};

enum {
    STEPS = 256,
    HALVINGS = 50,
};

struct interval interval_of_mean(double sum, double people, double scale)
{
    if (people <= 0)
        return UNKNOWN;
    double estimate = fmax(0, fmin(sum / people, 1)), margin = -log(RISK) * scale / people;
    return (struct interval){estimate, fmax(0, estimate - margin), fmin(1, estimate + margin)};
}

/* The chance that (1 - share) X - share Y is further than `distance` from 0, for Laplace X and Y of scale 1.
 */
static double tail(double share, double distance)
{
    double large = fmax(share, 1 - share), small = 1 - large;
    if (large - small < 1e-6)
        return (1 + distance) * exp(-2 * distance);
    double lesser = small > 0 ? small * small * exp(-distance / small) : 0;
    return (large * large * exp(-distance / large) - lesser) / (large * large - small * small);
}

/* At the true share, (1 - share) part - share rest is noise alone, whatever the number of people. */
static bool is_plausible(double share, double part, double rest)
{
    return tail(share, fabs((1 - share) * part - share * rest)) >= RISK;
}

/* The plausible share that is nearest to `edge`, on the way from there to the estimate. */
static double outermost(double edge, double estimate, double part, double rest)
{
    double outside = edge, inside = edge;
    for (int step = 1; step <= STEPS && !is_plausible(inside, part, rest); step++) {
        outside = inside;
        inside = edge + (estimate - edge) * step / STEPS;
    }
    for (int halving = 0; halving < HALVINGS; halving++) {
        double middle = (outside + inside) / 2;
        *(is_plausible(middle, part, rest) ? &inside : &outside) = middle;
    }
    return outside;
}

struct interval interval_of_share(double part, double rest, double scale)
{
    /* Raising a negative sum to 0 makes no share less plausible. */
    part = fmax(0, part / scale);
    rest = fmax(0, rest / scale);
    if (part + rest == 0)
        return UNKNOWN;
    double estimate = part / (part + rest);
    return (struct interval){estimate, outermost(0, estimate, part, rest),
                             outermost(1, estimate, part, rest)};
}
