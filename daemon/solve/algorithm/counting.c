#include "solve/algorithm/counting.h"

#include "base/memory.h"
#include "solve/algorithm/plan.h"
#include "solve/survey/blur.h"
#include "solve/survey/items.h"
#include "solve/survey/points.h"

#include <math.h>

/* Synthetic agents: enough to tell apart the places around each site. */
static const double FEWEST_ROWS = 2048, ROWS_FOR_A_SITE = 30;
/* So little blur costs next to nothing, even where people stand at a few exact spots. */
static const double HARMLESS_BLUR = 0.5;
/* Up to this signal, picks that divide a wallet among several items are little better than chance. */
static const double WEAK_SIGNAL = 2;

/* Where a person gains from several items, taking two that go together is only a partial waste. */
static bool votes_may_serve(const struct solve_request *request)
{
    const struct objective_spec *spec = &request->objective;
    return (spec->kind == KIND_BASKETS || spec->kind == KIND_RATINGS) && objective_is_monotone(spec) &&
           items_to_satisfy(spec) > 2 && request->include.count == 0;
}

bool counting_may_serve(const struct solve_request *request)
{
    return request->method != METHOD_PICKS &&
           (votes_may_serve(request) || survey_subject_of(&request->objective, &(struct survey_subject){0}));
}

static double signal_of(const struct run *run, double people)
{
    bool is_forced = run->request->method == METHOD_COUNTS;
    return is_forced ? 0 : plan_signal(run, (struct accounting){SCHEME_WALLETS, .kept = 1}, people);
}

static bool search_counts(struct run *run, struct agents agents, enum effort effort)
{
    return run_search(run, cohort_of(&agents), effort);
}

static bool try_places(struct run *run, const struct survey_subject *subject, struct counting *counting)
{
    const struct constraint *constraint = &run->constraint;
    struct item_list included = {constraint->included, constraint->included_count};
    uint32_t rows =
        (uint32_t)fmax(FEWEST_ROWS, ROWS_FOR_A_SITE * (constraint->rank + constraint->included_count));
    AUTO(synthetic_release) struct synthetic forecast = {0}, synthetic = {0};
    AUTO(survey_release) struct survey survey;
    if (!survey_begin(&survey, subject, run->curator))
        return false;
    counting->people = survey_people(&survey);
    double signal = signal_of(run, counting->people), blur = 0;
    if (!survey_forecast(&survey, rows, &forecast) ||
        !blur_of(&forecast, &run->request->objective, included, &blur))
        return false;
    /* Picks lose about 1 / signal to noise, and counts at worst their blur, as a share of the worst. */
    counting->has_answered = signal <= 1 || blur <= fmax(HARMLESS_BLUR, WORST_BLUR / signal);
    /* A survey takes a sample to save time, which a long search would spend again. */
    return !counting->has_answered || (survey_finish(&survey, rows, rows, &synthetic) &&
                                       search_counts(run, synthetic_agents(&synthetic, NULL),
                                                     survey.is_of_a_sample ? EFFORT_QUICK : EFFORT_PAID));
}

static bool try_votes(struct run *run, struct counting *counting)
{
    const struct objective_spec *spec = &run->request->objective;
    struct item_subject subject = {spec->items, spec->kind == KIND_RATINGS ? spec->max_value : 0, .share = 1};
    if (!survey_voters(subject, run->curator, &counting->people))
        return false;
    counting->has_answered = signal_of(run, counting->people) <= WEAK_SIGNAL;
    AUTO(synthetic_release) struct synthetic synthetic = {0};
    AUTO_FREE uint32_t *same_items = synthetic_same_items(spec->items);
    return same_items && (!counting->has_answered ||
                          (survey_items(subject, run->curator, &synthetic) &&
                           search_counts(run, synthetic_agents(&synthetic, same_items), EFFORT_QUICK)));
}

bool counting_try(struct run *run, struct counting *counting)
{
    struct survey_subject subject;
    return survey_subject_of(&run->request->objective, &subject) ? try_places(run, &subject, counting)
                                                                 : try_votes(run, counting);
}
