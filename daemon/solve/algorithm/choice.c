/* Losses are shares of the gap from a random answer to greedy's. */
#include "solve/algorithm/choice.h"

#include "solve/algorithm/plan.h"
#include "solve/algorithm/sample.h"
#include "solve/algorithm/search.h"

#include <math.h>

/* Noise loses about this much over the signal. Counts lose less, since every pick shares their noise. */
static const double PICKS_NOISE = 0.25;
static const double COUNTS_NOISE = 0.08;
/* Counts are the quicker, so they may lose this much more. */
static const double WORTH_THE_TIME = 0.0005;

/* However fine the cells are, the edge of a radius cuts through this share of a site's people. */
static const double EDGE_BLUR = 0.12;
/* A value that falls gently with distance feels only this much of a cell's blur. */
static const double GENTLE_BLUR = 0.3;
/* Items go together about so many times as often as by chance, and always for this share of their people. */
static const double CLUSTERING = 5;
static const double LEAST_OVERLAP = 0.05;
/* The length of a row, where the noise hides it. */
static const double USUAL_SIZE = 5;

static const double FEWEST_POINTS = 2048;
static const double POINTS_FOR_A_SITE = 30;

/* A quick search on points ends up to this far below the best set. */
static const double QUICK_SEARCH_LOSS = 0.01;

uint32_t choice_rows(const struct run *run)
{
    /* Counts of items are chosen only where overlaps matter little, so each item's own row is enough. */
    if (run->request->objective.kind != KIND_POINTS)
        return 0;
    return (uint32_t)fmax(FEWEST_POINTS,
                          POINTS_FOR_A_SITE * (run->constraint.rank + run->constraint.included_count));
}

/* The share of a site's people who are in one cell. */
static double blur_of_cells(const struct run *run)
{
    const struct objective_spec *spec = &run->request->objective;
    double blur = fmax(1 / sample_catchment(spec), run->constraint.rank) / choice_rows(run);
    return spec->type == OBJECTIVE_RADIUS ? EDGE_BLUR : GENTLE_BLUR * blur;
}

/* The share of an item's people whom another item also has, and so much that they then gain less. */
static double overlap_of_items(const struct run *run, const struct survey *survey)
{
    const struct objective_spec *spec = &run->request->objective;
    double size = survey->mean_size > 0 ? survey->mean_size : USUAL_SIZE;
    /* A rating is less than the largest, so more items are rated than the size says. */
    double others = spec->kind == KIND_RATINGS ? 2 * size : size - 1;
    return fmax(LEAST_OVERLAP, CLUSTERING * others / spec->items / items_to_satisfy(spec));
}

static double signal_of(const struct run *run, const struct survey *survey)
{
    return plan_signal(run, (struct accounting){SCHEME_WALLETS, .kept = 1}, survey->people);
}

/* The effort is how many times as much a quick search would lose as the noise does. */
double choice_effort(const struct run *run, const struct survey *survey)
{
    if (run->request->objective.kind != KIND_POINTS)
        return SEARCH_QUICK;
    return fmin(fmax(SEARCH_QUICK, QUICK_SEARCH_LOSS * signal_of(run, survey) / COUNTS_NOISE), SEARCH_LONGER);
}

bool choice_is_counts(const struct run *run, const struct survey *survey)
{
    double signal = signal_of(run, survey);
    double unseen =
        run->request->objective.kind == KIND_POINTS ? blur_of_cells(run) : overlap_of_items(run, survey);
    /* Near the best set, a small error in the values costs about its square. */
    return COUNTS_NOISE / signal + unseen * unseen <= PICKS_NOISE / signal + WORTH_THE_TIME || !(signal > 0);
}
