#include "solve/solve.h"

#include "base/memory.h"
#include "solve/algorithm/algorithm.h"
#include "solve/check.h"
#include "solve/cohort_run.h"
#include "solve/foregone.h"
#include "solve/objective/merge.h"

#include <stdlib.h>

enum {
    PUBLIC_STREAM = 1
};

static void run_release(struct run *run)
{
    curator_free(run->curator);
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

/* Sorting hides the order of the picks. */
static bool take_answer(const struct run *run, struct selection *selection)
{
    const struct constraint *constraint = &run->constraint;
    selection->items = NEW_ARRAY(uint32_t, (size_t)constraint->included_count + run->set.count);
    if (!selection->items)
        return false;
    for (uint32_t at = 0; at < constraint->included_count; at++)
        selection->items[selection->count++] = constraint->included[at];
    for (uint32_t at = 0; at < run->set.count; at++)
        if (run->set.items[at] < constraint->items)
            selection->items[selection->count++] = run->set.items[at];
    qsort(selection->items, selection->count, sizeof *selection->items, ascending);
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
    run->public_rows = request->without_privacy ? cohort.count : 0;
    run->monotone = objective_is_monotone(&request->objective);
    run->set.items = NEW_ARRAY(uint32_t, rank);
    run->candidates = NEW_ARRAY(uint32_t, run_most_candidates(run));
    run->curator = curator_new(request, quote->charge, cohort, run->control);
    if (!run->set.items || !run->candidates || !run->curator)
        return false;
    if (quote->foregone) {
        foregone_answer(&run->constraint, run->candidates, &run->set);
        return true;
    }
    if (run->control->wants_size && rank > 0)
        run->control->size = curator_size(run->curator);
    const struct method *method = method_of(algorithm_for(request));
    return rank == 0 || method->run(run, method->accounting(request, rank));
}

bool solve_explain_failure(const struct solve_control *control, struct fault *fault)
{
    return control->stop ? fail(fault, ERROR_BUSY, "The job was stopped.") : fail_memory(fault);
}

bool solve_run_cohort(const struct solve_request *request, struct cohort cohort,
                      struct solve_control *control, struct selection *selection, struct fault *fault)
{
    *selection = (struct selection){0};
    AUTO(merged_release) struct merged merged = {0};
    AUTO(run_release) struct run run = {.request = request, .control = control};
    struct solve_quote quote;
    if (!check_job(request, &run.constraint, &quote, fault))
        return false;
    bool merges = request->without_privacy && !quote.foregone && method_of(algorithm_for(request))->rounds;
    return ((!merges || merge_points(&merged, &request->objective, &cohort)) &&
            run_method(&run, &quote, cohort) && take_answer(&run, selection)) ||
           solve_explain_failure(control, fault);
}

bool solve_run(const struct solve_request *request, const struct agents *agents,
               struct solve_control *control, struct selection *selection, struct fault *fault)
{
    return solve_run_cohort(request, cohort_of(agents), control, selection, fault);
}

bool solve_evaluate_cohort(const struct objective_spec *objective, struct cohort cohort, struct item_list set,
                           struct solve_control *control, double *value, struct fault *fault)
{
    return solve_check_objective(objective, fault) &&
           (objective_value(objective, cohort, set, &control->stop, value) ||
            solve_explain_failure(control, fault));
}

bool solve_evaluate(const struct objective_spec *objective, const struct agents *agents, struct item_list set,
                    struct solve_control *control, double *value, struct fault *fault)
{
    return solve_evaluate_cohort(objective, cohort_of(agents), set, control, value, fault);
}
