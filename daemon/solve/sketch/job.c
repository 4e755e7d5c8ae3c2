/* Jobs on a sketch: the solver without noise, on the synthetic agents. Nothing here is given a real one. */
#include "solve/sketch/fitness.h"
#include "solve/survey/anchors.h"

#include <math.h>
#include <stdio.h>

static struct solve_request exact_request(struct solve_request request)
{
    request.algorithm = ALGORITHM_AUTO;
    request.without_privacy = true;
    request.effort = EFFORT_QUICK;
    return request;
}

struct agents sketch_agents(const struct sketch *sketch, bool by_group)
{
    return synthetic_agents(by_group ? &sketch->parts : &sketch->people);
}

bool sketch_keeps_nobody(const struct sketch *sketch)
{
    return sketch->keeps_nobody;
}

bool sketch_has_loads(const struct sketch *sketch)
{
    return sketch->kind == KIND_POINTS && !sketch_has_anchors(sketch) && sketch->people.people > 0;
}

bool sketch_divide(struct sketch *sketch, const struct division *division, struct fault *fault)
{
    if (division->combinations ? sketch->people.runs.count == 0
                               : division->parts && sketch->people.noise == 0)
        return fail_at(fault, ERROR_INVALID, "/sketch",
                       sketch->kind == KIND_POINTS ? "This sketch is of an earlier release, and cannot tell "
                                                     "a small area from noise. Make a new one."
                                                   : "Only a sketch of points knows groups. Run this as a "
                                                     "paid job[[, with privacy in place of sketch]].");
    struct division undivided = *division;
    undivided.parts = 0;
    for (uint32_t combination = 0; combination < division->combinations; combination++)
        undivided.part_of[combination] = division->part_of[combination] == LEFT_OUT ? LEFT_OUT : 0;
    AUTO(synthetic_release) struct synthetic kept = {0};
    uint32_t dimensions = sketch->region.dimensions;
    if ((divides_by_group(division) &&
         !synthetic_divide(&sketch->people, division, dimensions, &sketch->parts)) ||
        (division->filters && !synthetic_divide(&sketch->people, &undivided, dimensions, &kept)))
        return fail_memory(fault);
    sketch->is_filtered = division->filters;
    /* Of people who cannot be told from nobody, the best guess is that they lie as everyone does. */
    sketch->keeps_nobody = kept.rows == 0 && division->filters;
    if (sketch->keeps_nobody)
        sketch->people.people = sketch->people.noise;
    if (kept.rows > 0) {
        struct synthetic everyone = sketch->people;
        sketch->people = kept;
        kept = everyone;
    }
    return true;
}

static const struct synthetic *searched_by(const struct sketch *sketch, const struct solve_request *request)
{
    return request->is_fair && sketch->parts.rows ? &sketch->parts : &sketch->people;
}

static bool check_fit(const struct sketch *sketch, const struct objective_spec *objective,
                      struct fault *fault)
{
    bool fits = objective->kind == sketch->kind &&
                (sketch->kind == KIND_POINTS ? objective->dimensions == sketch->region.dimensions
                                             : sketch->is_matched || objective->items == sketch->items);
    if (fits && objective->capacities && !sketch_has_loads(sketch))
        return fail_at(
            fault, ERROR_INVALID, "/sketch",
            "Capacities need the number of people, which this sketch did not record. Make a new one.");
    return fits || fail_at(fault, ERROR_INVALID, "/sketch",
                           "This sketch was made of another kind of data than the job's.");
}

bool sketch_check_job(const struct sketch *sketch, const struct solve_request *request,
                      struct solve_quote *quote, struct fault *fault)
{
    struct solve_request exact = exact_request(*request);
    if (!check_fit(sketch, &request->objective, fault) || !solve_check(&exact, quote, fault))
        return false;
    quote->work *= searched_by(sketch, request)->rows;
    return quote->foregone || fitness_check(sketch, request, quote->rank, fault);
}

bool sketch_estimate(const struct sketch *sketch, const struct objective_spec *objective,
                     struct item_list set, struct solve_control *control, double *mean, struct fault *fault)
{
    struct agents agents = synthetic_agents(&sketch->people);
    if (!check_fit(sketch, objective, fault) ||
        !solve_evaluate(objective, cohort_of(&agents), set, control, mean, fault))
        return false;
    *mean = fmin(*mean / SYNTHETIC_PEOPLE, 1);
    return fitness_doubt_mean(sketch, objective, set, mean, fault);
}

bool sketch_solve(const struct sketch *sketch, const struct solve_request *request,
                  struct solve_control *control, struct selection *selection, struct fault *fault)
{
    *selection = (struct selection){0};
    struct solve_request exact = exact_request(*request);
    AUTO(lifted_release) struct lifted lifted = {0};
    if (!check_fit(sketch, &request->objective, fault))
        return false;
    if (!anchors_lift(&lifted, searched_by(sketch, request), request))
        return fail_memory(fault);
    exact.objective = lifted.objective;
    return solve_run(&exact, cohort_of(&lifted.agents), control, selection, fault);
}

#define WARN(warnings, ...)                                                                                  \
    snprintf((warnings)->text[(warnings)->count++], sizeof(warnings)->text[0], __VA_ARGS__)

static void warn_of_points(const struct sketch *sketch, const struct objective_spec *objective,
                           struct sketch_warnings *warnings)
{
    if (sketch_has_anchors(sketch))
        return;
    uint32_t outside = 0;
    for (size_t item = 0; item < objective->items; item++)
        outside += !region_holds(&sketch->region, objective->coordinates + item * objective->dimensions);
    if (outside > 0)
        WARN(warnings,
             "Sites outside the region that was sketched: %u of %u. The sketch knows little or nothing of "
             "the people "
             "there. To weigh those sites fairly, make a sketch with them in its ground set.",
             outside, objective->items);
    if (objective->metric == METRIC_COSINE)
        WARN(warnings,
             "Under \"cosine\" people count however far they are from the sites, but a sketch holds only "
             "those around its ground set. A paid job counts them all.");
}

static void warn_of_items(const struct sketch *sketch, const struct objective_spec *objective,
                          struct sketch_warnings *warnings)
{
    uint32_t unknown = objective->items;
    for (uint32_t entry = 0; entry < sketch->items; entry++)
        unknown -= sketch->people.item_of_entry[entry] != NO_ITEM;
    if (unknown > 0)
        WARN(warnings,
             "Items that were not in the sketch's ground set: %u of %u. They count as worth nothing. To "
             "weigh them, "
             "make a sketch with them in its ground set.",
             unknown, objective->items);
}

void sketch_warn(const struct sketch *sketch, const struct objective_spec *objective,
                 struct sketch_warnings *warnings)
{
    warnings->count = 0;
    (sketch->kind == KIND_POINTS ? warn_of_points : warn_of_items)(sketch, objective, warnings);
}
