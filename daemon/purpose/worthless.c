#include "purpose/worthless.h"

#include "solve/foregone.h"

#include <math.h>

static const double LEAST_CAPACITY_IN_NOISES = 20;

#define OR_INSIST " Nothing was charged. To pay all the same, set `\"insist\": true`."

static bool check_reach(const struct objective_spec *objective, struct fault *fault)
{
    /* Metres that are given to a network in minutes would end here. */
    if (objective->travel && objective->type == OBJECTIVE_RADIUS &&
        objective->links_reached > 0.99 * objective->links)
        return fail_at(
            fault, ERROR_BUYS_NOTHING, "/objective/radius",
            "Within a radius of %g, a site reaches the whole network, so any answer is as good as another. "
            "Check the network's unit." OR_INSIST,
            objective->reach);
    double apart = 0;
    if (!foregone_out_of_reach(objective, &apart))
        return fail_memory(fault);
    const char *reach = objective->type == OBJECTIVE_RADIUS ? "/objective/radius" : "/objective/scale";
    return apart == 0 ||
           fail_at(
               fault, ERROR_BUYS_NOTHING, reach,
               "Under the metric %s, an item is about %.3g from the nearest other one. So a %s of %g would "
               "serve next to nobody who is like the items. Raise it, or check `objective.metric`." OR_INSIST,
               METRIC_NAMES[objective->metric], apart, reach + sizeof "/objective", objective->reach);
}

/* A paid job resolves people into cells of several times the noise on one count, which is 1 / epsilon. */
static bool check_capacity(const struct checked_job *job, struct fault *fault)
{
    const struct objective_spec *objective = &job->request.objective;
    double largest = 0, needed = LEAST_CAPACITY_IN_NOISES * EPSILON_ONE / (double)job->charge.epsilon;
    for (uint32_t item = 0; objective->capacities && item < objective->items; item++)
        largest = fmax(largest, objective->capacities[item]);
    return !objective->capacities || largest >= needed ||
           fail_at(fault, ERROR_BUYS_NOTHING, "/objective/capacity",
                   "At this epsilon, counts cannot tell whether a site for %.0f people is full: that takes "
                   "about %.0f. Raise `privacy.epsilon`, or check `objective.capacity`." OR_INSIST,
                   largest, needed);
}

/* Each period that is read pays the whole charge, so each must have somebody. */
static bool check_rows(struct store *store, const struct stored_dataset *dataset, const char *periods,
                       struct fault *fault)
{
    do {
        char period[NAME_SIZE];
        struct row_selection rows = {{dataset->id, dataset->uploads}, .periods = periods ? period : NULL};
        struct row_extent extent = {0};
        if (periods)
            periods = period_list_take(periods, period);
        if (dataset->uploads > 0 && !store_measure_selection(store, rows, &extent, fault))
            return false;
        if (extent.people == 0 && rows.periods)
            return fail_at(fault, ERROR_BUYS_NOTHING, "/periods",
                           "The period %s has no rows. Upload them first, or leave it out." OR_INSIST,
                           period);
        if (extent.people == 0)
            return fail_at(fault, ERROR_BUYS_NOTHING, "/dataset",
                           "%s has no rows, so the answer would be noise alone. Upload them first." OR_INSIST,
                           dataset->name);
    } while (periods);
    return true;
}

bool worthless_check(struct store *store, const struct caller *caller, const struct job_body *body,
                     const struct stored_dataset *dataset, const struct task *task, struct fault *fault)
{
    struct field root = field_root(&body->body);
    bool insists = field_flag(&root, "insist");
    if (insists || task->checked.charge.epsilon == 0)
        return true;
    /* A sketch has no reach. A figure is of a given set, and does not even know where the other items are. */
    return (task->checked.purpose != PURPOSE_SELECTION ||
            check_reach(&task->checked.request.objective, fault)) &&
           check_capacity(&task->checked, fault) &&
           (caller->role != ROLE_OWNER || json_array_size(body->agents) > 0 ||
            check_rows(store, dataset, task->agents.periods, fault));
}
