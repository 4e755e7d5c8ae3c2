/* Jobs on a sketch: the solver without noise, on the synthetic agents. Nothing here is given a real one. */
#include "base/memory.h"
#include "solve/sketch/fitness.h"

#include "solve/survey/anchors.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static struct solve_request exact_request(const struct sketch_job *job)
{
    struct solve_request request = *job->request;
    request.algorithm = ALGORITHM_AUTO;
    request.without_privacy = true;
    request.effort = EFFORT_QUICK;
    return request;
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
    if (kept.rows == 0 && division->filters)
        sketch->people.people = sketch->people.noise;
    if (kept.rows > 0) {
        struct synthetic everyone = sketch->people;
        sketch->people = kept;
        kept = everyone;
    }
    return true;
}

static bool check_fit(const struct sketch_job *job, struct fault *fault)
{
    const struct objective_spec *objective = &job->request->objective;
    const struct sketch *sketch = job->sketch;
    bool fits = objective->kind == sketch->kind &&
                (sketch->kind == KIND_POINTS ? objective->dimensions == sketch->region.dimensions
                                             : job->sketched_item || objective->items == sketch->items);
    if (fits && objective->capacities && !sketch_has_loads(sketch))
        return fail_at(
            fault, ERROR_INVALID, "/sketch",
            "Capacities need the number of people, which this sketch did not record. Make a new one.");
    return fits || fail_at(fault, ERROR_INVALID, "/sketch",
                           "This sketch was made of another kind of data than the job's.");
}

bool sketch_check_job(const struct sketch_job *job, struct solve_quote *quote, struct fault *fault)
{
    struct solve_request request = exact_request(job);
    if (!check_fit(job, fault) || !solve_check(&request, quote, fault))
        return false;
    quote->work *= job->sketch->people.rows;
    return quote->foregone || fitness_check(job, quote->rank, fault);
}

/* The synthetic agents in the terms of one job. */
struct view {
    struct agents agents;
    uint32_t *item_of_entry;
};

static void view_release(struct view *view)
{
    free(view->item_of_entry);
}

static bool view_open(struct view *view, const struct sketch_job *job, struct fault *fault)
{
    const struct sketch *sketch = job->sketch;
    const struct objective_spec *objective = &job->request->objective;
    *view = (struct view){synthetic_agents(&sketch->people, NULL), NULL};
    if (!check_fit(job, fault))
        return false;
    if (sketch->kind == KIND_POINTS)
        return true;
    view->agents.item_of_name = view->item_of_entry = NEW_ARRAY(uint32_t, sketch->items);
    if (!view->item_of_entry)
        return fail_memory(fault);
    for (uint32_t entry = 0; entry < sketch->items; entry++)
        view->item_of_entry[entry] = job->sketched_item ? NO_ITEM : entry;
    for (uint32_t item = 0; job->sketched_item && item < objective->items; item++)
        if (job->sketched_item[item] < sketch->items)
            view->item_of_entry[job->sketched_item[item]] = item;
    return true;
}

bool sketch_estimate(const struct sketch_job *job, struct item_list set, struct solve_control *control,
                     double *mean, struct fault *fault)
{
    AUTO(view_release) struct view view;
    if (!view_open(&view, job, fault) ||
        !solve_evaluate(&job->request->objective, &view.agents, set, control, mean, fault))
        return false;
    *mean = fmin(*mean / SYNTHETIC_PEOPLE, 1);
    return fitness_doubt_mean(job, set, mean, fault);
}

bool sketch_part_means(const struct sketch_job *job, struct item_list set, struct solve_control *control,
                       struct part_mean *means, struct fault *fault)
{
    bool by_group = divides_by_group(&job->request->division);
    struct agents agents = synthetic_agents(by_group ? &job->sketch->parts : &job->sketch->people, NULL);
    return solve_part_means(&job->request->objective, &job->request->division, &agents, set, control, means,
                            fault);
}

bool sketch_loads(const struct sketch_job *job, struct item_list set, struct solve_control *control,
                  double *loads, struct fault *fault)
{
    struct agents agents = synthetic_agents(&job->sketch->people, NULL);
    return solve_loads(&job->request->objective, &agents, set, control, loads, fault);
}

bool sketch_solve(const struct sketch_job *job, struct solve_control *control, struct selection *selection,
                  double *estimated_mean, struct fault *fault)
{
    *selection = (struct selection){0};
    struct solve_request request = exact_request(job);
    AUTO(view_release) struct view view;
    AUTO(lifted_release) struct lifted lifted = {0};
    if (!view_open(&view, job, fault))
        return false;
    const struct synthetic *people =
        request.is_fair && job->sketch->parts.rows ? &job->sketch->parts : &job->sketch->people;
    if (!anchors_lift(&lifted, people, &request))
        return fail_memory(fault);
    request.objective = lifted.objective;
    if (!solve_run(&request, people->coordinates ? &lifted.agents : &view.agents, control, selection, fault))
        return false;
    struct item_list set = {selection->items, selection->count};
    if (!estimated_mean || sketch_estimate(job, set, control, estimated_mean, fault))
        return true;
    free(selection->items);
    *selection = (struct selection){0};
    return false;
}

#define WARN(warnings, ...)                                                                                  \
    snprintf((warnings)->text[(warnings)->count++], sizeof(warnings)->text[0], __VA_ARGS__)

static void warn_of_points(const struct sketch_job *job, struct sketch_warnings *warnings)
{
    const struct objective_spec *objective = &job->request->objective;
    if (sketch_has_anchors(job->sketch))
        return;
    uint32_t outside = 0;
    for (size_t item = 0; item < objective->items; item++)
        outside += !region_holds(&job->sketch->region, objective->coordinates + item * objective->dimensions);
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

static void warn_of_items(const struct sketch_job *job, struct sketch_warnings *warnings)
{
    const struct objective_spec *objective = &job->request->objective;
    uint32_t unknown = 0;
    for (uint32_t item = 0; job->sketched_item && item < objective->items; item++)
        unknown += job->sketched_item[item] == NO_ITEM;
    if (unknown > 0)
        WARN(warnings,
             "Items that were not in the sketch's ground set: %u of %u. They count as worth nothing. To "
             "weigh them, "
             "make a sketch with them in its ground set.",
             unknown, objective->items);
}

void sketch_warn(const struct sketch_job *job, struct sketch_warnings *warnings)
{
    warnings->count = 0;
    (job->sketch->kind == KIND_POINTS ? warn_of_points : warn_of_items)(job, warnings);
}
