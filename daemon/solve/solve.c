#include "solve/solve.h"

#include "base/memory.h"
#include "solve/algorithm/algorithm.h"
#include "solve/check.h"
#include "solve/foregone.h"
#include "solve/objective/merge.h"
#include "solve/objective/parts.h"
#include "solve/search/capacity.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum {
    PUBLIC_STREAM = 1
};

/* A mean that could well be ten points out is not given. */
static const double MOST_DOUBT_OF_A_MEAN = 0.05;

/* In a climb every point costs as much as many do in a greedy, and a quick search has little time for any. */
static const struct coarseness FOR_A_CLIMB = {32768, 1.0 / 64}, FOR_A_QUICK_SEARCH = {4096, 1.0 / 4};

static void run_release(struct run *run)
{
    curator_free(run->curator);
    run_close(run);
    constraint_release(&run->constraint);
    free(run->set.items);
    free(run->candidates);
    random_wipe(&run->random);
}

static int ascending(const void *left, const void *right)
{
    uint32_t one = *(const uint32_t *)left, other = *(const uint32_t *)right;
    return (one > other) - (one < other);
}

/* Sorting hides the order of the picks, but for the phases that were asked for. */
static bool take_answer(const struct run *run, struct selection *selection)
{
    for (size_t at = 0; at < matroid_member_count(run->constraint.matroid); at++)
        if (matroid_member(run->constraint.matroid, at)->lacked_memory)
            return false;
    uint32_t *items = selection->items = NEW_ARRAY(uint32_t, (size_t)2 * LIMIT_RANK);
    if (!items)
        return false;
    selection->count = (uint32_t)run_whole_set(run, items).count;
    const struct phases *phases = &run->request->phases;
    uint32_t *phased = items + LIMIT_RANK,
             count = phases->count ? selection->count - run->constraint.included_count : 0;
    memcpy(phased, items + run->constraint.included_count, count * sizeof *items);
    for (uint32_t phase = 0, first = 0; first < count; first += phases->sizes[phase++])
        qsort(phased + first, MIN(phases->sizes[phase], count - first), sizeof *items, ascending);
    selection->phased = (struct item_list){phased, count};
    qsort(items, selection->count, sizeof *items, ascending);
    return true;
}

static bool run_method(struct run *run, const struct solve_quote *quote, struct cohort cohort)
{
    const struct solve_request *request = run->request;
    /* `auto` without noise gives the same answer each time. */
    if (request->seeded || (request->without_privacy && request->algorithm == ALGORITHM_AUTO))
        random_seed(&run->random, request->seeded ? request->seed : 0, PUBLIC_STREAM);
    else
        random_init(&run->random);
    uint32_t rank = run->constraint.rank;
    run->monotone = objective_is_monotone(&request->objective);
    run->set.items = NEW_ARRAY(uint32_t, rank);
    run->candidates = NEW_ARRAY(uint32_t, run_most_candidates(run));
    if (request->without_privacy)
        run->public_agents = cohort;
    else if (!(run->curator = curator_new(request, quote->charge, cohort, run->control)))
        return false;
    if (!run->set.items || !run->candidates)
        return false;
    if (quote->foregone) {
        foregone_answer(&run->constraint, run->candidates, &run->set);
        return true;
    }
    const struct method *method = method_for(request);
    return rank == 0 || method->run(run, method->accounting(request, rank));
}

bool solve_explain_failure(const struct solve_control *control, struct fault *fault)
{
    return control->stop ? fail(fault, ERROR_BUSY, "The job was stopped.") : fail_memory(fault);
}

/* A cap that no answer can reach only makes every gain smaller, and with it every vote. At the rank, it puts
 * all the answers in the same order. */
static void lower_cap(struct objective_spec *objective, uint32_t rank)
{
    objective->cap = MIN(objective->cap, rank);
    objective->total_cap = fmin(objective->total_cap, rank * objective->max_value);
}

bool solve_run(const struct solve_request *request, struct cohort cohort, struct solve_control *control,
               struct selection *selection, struct fault *fault)
{
    *selection = (struct selection){0};
    struct solve_request sharpened = *request;
    AUTO(merged_release) struct merged merged = {0};
    AUTO(run_release) struct run run = {.request = request, .control = control};
    struct solve_quote quote;
    if (!check_job(request, &run.constraint, &quote, fault))
        return false;
    if (algorithm_for(request) == ALGORITHM_AUTO && !request->without_privacy && quote.rank > 0) {
        lower_cap(&sharpened.objective, quote.rank);
        run.request = &sharpened;
    }
    bool merges = request->without_privacy && !quote.foregone &&
                  (request->effort == EFFORT_QUICK || request->is_fair || method_for(request)->rounds);
    return ((!merges ||
             merge_points(&merged, &request->objective,
                          request->effort == EFFORT_QUICK ? FOR_A_QUICK_SEARCH : FOR_A_CLIMB, &cohort)) &&
            run_method(&run, &quote, cohort) && take_answer(&run, selection)) ||
           solve_explain_failure(control, fault);
}

bool solve_evaluate(const struct objective_spec *objective, struct cohort cohort, struct item_list set,
                    struct solve_control *control, double *value, struct fault *fault)
{
    struct objective_source source = {objective, cohort, .stop = &control->stop};
    return solve_check_objective(objective, fault) &&
           ((objective->capacities ? capacity_value(source, set, value)
                                   : objective_value(objective, cohort, set, &control->stop, value)) ||
            solve_explain_failure(control, fault));
}

bool solve_part_means(const struct objective_spec *objective, const struct division *division,
                      struct cohort cohort, struct item_list set, struct solve_control *control,
                      struct part_mean *means, struct fault *fault)
{
    struct part_total totals[MOST_COMBINATIONS + 1];
    if (!parts_total(division, (struct objective_source){objective, cohort, .stop = &control->stop}, set,
                     totals))
        return solve_explain_failure(control, fault);
    for (uint32_t part = 0; part < division->parts; part++) {
        double weight = totals[part].weight;
        means[part] = (struct part_mean){parts_doubt(cohort.agents, weight) <= MOST_DOUBT_OF_A_MEAN
                                             ? fmin(totals[part].value / weight, 1)
                                             : NAN,
                                         weight * cohort_people_in_a_count(cohort)};
    }
    return true;
}

static bool nearest_loads(struct objective_source source, struct item_list set, double *loads)
{
    AUTO_FREE double *counts = NULL;
    AUTO_FREE uint32_t *listed = cohort_list_rows(source.cohort, &source.cohort, &counts);
    AUTO_FREE uint32_t *nearest = listed ? NEW_ARRAY(uint32_t, source.cohort.count) : NULL;
    if (!nearest || !worths_nearest(source, set, nearest))
        return false;
    memset(loads, 0, set.count * sizeof *loads);
    for (uint32_t row = 0; row < source.cohort.count; row++)
        if (nearest[row] < set.count)
            loads[nearest[row]] += counts[row];
    return true;
}

bool solve_loads(const struct objective_spec *objective, struct cohort cohort, struct item_list set,
                 struct solve_control *control, double *loads, struct fault *fault)
{
    struct objective_source source = {objective, cohort, .stop = &control->stop};
    if (!(objective->capacities ? capacity_loads : nearest_loads)(source, set, loads))
        return solve_explain_failure(control, fault);
    for (size_t at = 0; at < set.count; at++)
        loads[at] *= cohort_people_in_a_count(source.cohort);
    return true;
}
