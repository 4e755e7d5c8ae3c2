/* Whether a job can run, and what it costs. Nothing here sees an agent. */
#include "solve/check.h"

#include "proto/limits.h"
#include "solve/algorithm/algorithm.h"
#include "solve/algorithm/continuous.h"
#include "solve/algorithm/counting.h"
#include "solve/algorithm/plan.h"
#include "solve/algorithm/sample.h"
#include "solve/foregone.h"
#include "solve/objective/proxy.h"
#include "solve/search/fair.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The nanoseconds of one step of `work`. */
static const double STEP_TIME = 0.06;

static bool refuse_kind(const struct objective_spec *objective, struct fault *fault)
{
    char suited[128] = "";
    for (enum objective_type type = 0; type < OBJECTIVE_COUNT; type++) {
        size_t length = strlen(suited);
        if (objective_suits(type, objective->kind))
            snprintf(suited + length, sizeof suited - length, "%s\"%s\"", length ? " or " : "",
                     OBJECTIVE_NAMES[type]);
    }
    return fail_at(fault, ERROR_INVALID, "/objective/type",
                   "\"%s\" does not apply to a dataset of %s. Use %s.", OBJECTIVE_NAMES[objective->type],
                   KIND_NAMES[objective->kind], suited);
}

bool solve_check_objective(const struct objective_spec *objective, struct fault *fault)
{
    if (!objective_suits(objective->type, objective->kind))
        return refuse_kind(objective, fault);
    bool capped = objective->type == OBJECTIVE_COVERAGE || objective->type == OBJECTIVE_PROPORTIONAL;
    if (capped && (objective->cap < 1 || objective->cap > LIMIT_RANK))
        return fail_at(fault, ERROR_INVALID, "/objective/cap",
                       "`objective.cap` must be from 1 to %d, the most items that an answer can hold.",
                       LIMIT_RANK);
    return true;
}

static bool check_guarantee(const struct solve_request *request, struct fault *fault)
{
    const struct method *method = method_for(request);
    const char *name = ALGORITHM_NAMES[algorithm_for(request)];
    bool monotone = objective_is_monotone(&request->objective);
    if (!method->takes_costs && matroid_has_costs(request->matroid))
        return fail_at(
            fault, ERROR_NO_GUARANTEE, "/algorithm",
            "\"%s\" takes no account of costs, so it has no guarantee under a limit on money. Use \"auto\".",
            name);
    if (request->calibration == CALIBRATION_PUBLISHED && !request->without_privacy &&
        request->algorithm == ALGORITHM_AUTO && matroid_has_costs(request->matroid))
        return fail_at(fault, ERROR_NO_GUARANTEE, "/calibration",
                       "The published algorithms do not work under a limit on money. Use \"auto\" with the "
                       "\"tight\" calibration.");
    if (method->needs_monotone && !monotone)
        return fail_at(fault, ERROR_NO_GUARANTEE, "/algorithm",
                       "\"%s\" needs a monotone goal, and %s. Use \"auto\", \"measured-greedy\" or, with no "
                       "limit but `matroid.rank`, \"subsample-greedy\".",
                       name,
                       request->objective.type == OBJECTIVE_TABLE
                           ? "this dataset was not declared monotone"
                           : "this one can fall when an item is added");
    if (method->rounds && !request->matroid->exchanges)
        return fail_at(fault, ERROR_NO_GUARANTEE, "/algorithm",
                       "\"%s\" ends by rounding, which does not work for an intersection of rules, or for "
                       "spacing. Use %s.",
                       name,
                       monotone ? "\"auto\", \"greedy\" or \"composition-greedy\""
                                : "\"auto\" with the \"tight\" calibration");
    if (method->needs_uniform && !request->matroid->uniform)
        return fail_at(fault, ERROR_NO_GUARANTEE, "/algorithm",
                       "\"%s\" works only with no limit but `matroid.rank`. Use \"auto\", or "
                       "\"measured-greedy\" for any one rule.",
                       name);
    return true;
}

static bool check_growth(const struct solve_request *request, const struct constraint *constraint,
                         struct fault *fault)
{
    const struct objective_spec *objective = &request->objective;
    const char *what = objective->capacities ? "Capacities" : "Phases";
    if ((!objective->capacities && request->phases.count == 0) || request->algorithm == ALGORITHM_RANDOM)
        return true;
    if (algorithm_for(request) != ALGORITHM_AUTO)
        return fail_at(fault, ERROR_NO_GUARANTEE,
                       request->algorithm == ALGORITHM_AUTO ? "/calibration" : "/algorithm",
                       "%s need \"auto\" with the \"tight\" calibration.", what);
    if (!objective_is_monotone(objective))
        return fail_at(fault, ERROR_NO_GUARANTEE, "/phases",
                       "Phases need a goal that cannot fall when an item is added. Leave out `phases`.");
    if (objective->capacities && constraint->open_count > MOST_CAPACITY_ITEMS)
        return fail_at(fault, ERROR_TOO_MUCH_WORK, "/objective/capacity",
                       "Under capacities a job chooses among at most %d sites, and this has %u. Use a "
                       "smaller ground set, or exclude some.",
                       MOST_CAPACITY_ITEMS, constraint->open_count);
    return request->without_privacy || !counting_is_needed(request) || counting_has_cells(objective) ||
           fail_at(fault, ERROR_NO_GUARANTEE, objective->capacities ? "/objective/capacity" : "/phases",
                   "%s%s need people to be counted by place, which a paid job cannot do for this goal. Run "
                   "it on a sketch.",
                   what, objective->capacities ? "" : " under a limit on money");
}

static bool check_fairness(const struct solve_request *request, const struct constraint *constraint,
                           struct fault *fault)
{
    const struct objective_spec *objective = &request->objective;
    if (!request->is_fair || request->algorithm == ALGORITHM_RANDOM)
        return true;
    if (!objective_is_monotone(objective))
        return fail_at(fault, ERROR_NO_GUARANTEE, "/fair",
                       "A fair plan needs a goal that cannot fall when an item is added.");
    if (algorithm_for(request) != ALGORITHM_AUTO || request->phases.count > 0)
        return fail_at(fault, ERROR_NO_GUARANTEE, "/fair",
                       "A fair plan has a search of its own. Leave out `%s`.",
                       request->phases.count > 0              ? "phases"
                       : request->algorithm != ALGORITHM_AUTO ? "algorithm"
                                                              : "calibration");
    return request->without_privacy ||
           counting_serves_parts(request, constraint->included_count + constraint->rank) ||
           fail_at(fault, ERROR_NO_GUARANTEE, "/fair",
                   "A private fair plan is made from counts: of places, or of up to a million votes for a "
                   "goal that counts every vote in full. This is neither. Plan for one group with `where`, "
                   "or buy a figure by group.");
}

static bool check_published(const struct solve_request *request, struct accounting accounting,
                            struct fault *fault)
{
    if (accounting.scheme != SCHEME_ALGORITHM_1 && accounting.scheme != SCHEME_ALGORITHM_2)
        return true;
    if (request->privacy.epsilon > EPSILON_ONE)
        return fail_at(
            fault, ERROR_NO_GUARANTEE, "/privacy/epsilon",
            "The published constants are proved only for an epsilon of at most 1. Lower it, or use the "
            "\"tight\" calibration.");
    if (request->privacy.delta <= 0)
        return fail_at(
            fault, ERROR_NO_GUARANTEE, "/privacy/delta",
            "The published constants need a delta above 0. Give one, such as 1e-6, or use the \"tight\" "
            "calibration, which needs none.");
    return true;
}

static bool quote_work(const struct solve_request *request, const struct constraint *constraint,
                       struct accounting accounting, struct solve_quote *quote, struct fault *fault)
{
    const struct objective_spec *objective = &request->objective;
    double samples = method_for(request)->rounds ? continuous_samples(request, constraint->rank) : 0;
    if (samples > 0 && objective->items > LIMIT_PROXY_ITEMS)
        return fail_at(
            fault, ERROR_TOO_MUCH_WORK, "/samples",
            "`samples` is for ground sets of up to %d items. Leave it out to use the exact closed form.",
            LIMIT_PROXY_ITEMS);
    if (samples * objective->items > (double)LIMIT_THRESHOLDS)
        return fail_at(
            fault, ERROR_TOO_MUCH_WORK, "/samples",
            "%.0f samples are too many: with %u items the limit is %u. Ask for fewer, or leave `samples` "
            "out to use the exact closed form.",
            samples, objective->items, (unsigned)(LIMIT_THRESHOLDS / objective->items));
    struct workload *workload = &quote->workload;
    *workload = (struct workload){.picks = accounting.picks, .samples = samples};
    workload->climb_picks = method_for(request)->rounds ? accounting.picks : 0;
    struct pick_shape pick = typical_pick(1);
    quote->work = accounting.picks * objective_row_time(objective, pick) * fmax(1, samples) / STEP_TIME;
    quote->work *= request->is_fair ? fair_most_searches(&request->division) : 1;
    struct run run = {request, .constraint = *constraint, .monotone = objective_is_monotone(objective)};
    bool thins = accounting.scheme == SCHEME_WALLETS && run.monotone && !request->without_privacy;
    workload->most_sampled = thins ? sample_size(&run, INFINITY, workload->climb_picks > 0) : INFINITY;
    if (algorithm_for(request) == ALGORITHM_AUTO)
        plan_bound(&run, quote);
    return true;
}

bool check_job(const struct solve_request *request, struct constraint *constraint, struct solve_quote *quote,
               struct fault *fault)
{
    *constraint = (struct constraint){0};
    if (!solve_check_objective(&request->objective, fault) || !check_guarantee(request, fault) ||
        !constraint_init(constraint, request, fault) || !check_growth(request, constraint, fault) ||
        !check_fairness(request, constraint, fault))
        return false;
    struct accounting accounting = method_for(request)->accounting(request, constraint->rank);
    *quote = (struct solve_quote){.rank = constraint->included_count + constraint->rank};
    if (!request->without_privacy && !check_published(request, accounting, fault))
        return false;
    if (request->algorithm != ALGORITHM_RANDOM && !foregone_reason(request, constraint, &quote->foregone))
        return fail_memory(fault);
    if (quote->foregone)
        return true;
    if (!request->without_privacy && accounting.picks > 0) {
        bool uses_delta = calibrate(accounting, request->privacy, request->neighbours).uses_delta;
        quote->charge = (struct amount){request->privacy.epsilon, uses_delta ? request->privacy.delta : 0};
    }
    return quote_work(request, constraint, accounting, quote, fault);
}

bool solve_check(const struct solve_request *request, struct solve_quote *quote, struct fault *fault)
{
    AUTO(constraint_release) struct constraint constraint;
    return check_job(request, &constraint, quote, fault);
}
