/* `auto`: noisy counts and a search on them, or private picks, as the plan says. */
#include "base/memory.h"
#include "proto/limits.h"
#include "solve/algorithm/algorithm.h"
#include "solve/algorithm/auction.h"
#include "solve/algorithm/choice.h"
#include "solve/algorithm/continuous.h"
#include "solve/algorithm/polish.h"
#include "solve/algorithm/sample.h"
#include "solve/algorithm/schedule.h"
#include "solve/algorithm/search.h"

#include <string.h>

/* The private curator has nothing left, and gives way to one that holds the synthetic agents. */
static bool search_counts(struct run *run, struct survey *survey, uint32_t rows, double effort)
{
    AUTO(synthetic_release) struct synthetic synthetic = {0};
    AUTO_FREE uint32_t *same_items = synthetic_same_items(run->constraint.items);
    if (!same_items || !survey->finish(survey, rows, &synthetic))
        return false;
    /* A survey takes a sample to save time, which a long search would spend again. */
    if (survey->is_of_a_sample)
        effort = SEARCH_QUICK;
    struct agents agents = synthetic_agents(&synthetic, same_items);
    struct solve_request exact = {run->request->objective, .without_privacy = true};
    struct curator *spent = run->curator;
    run->curator = curator_new(&exact, (struct amount){0}, cohort_of(&agents), run->control);
    bool ok = run->curator && search_without_noise(run, agents.count, effort);
    curator_free(run->curator);
    run->curator = spent;
    return ok;
}

static bool polish(struct run *run, struct schedule *schedule)
{
    for (schedule->phase = 1; schedule->phase <= schedule->plan.sweeps; schedule->phase++)
        if (!polish_sweep(run, 1, &(uint32_t){0}))
            return false;
    return true;
}

/* The set with the included items, and without its dummies. */
static struct item_list whole_set(const struct run *run, uint32_t *room)
{
    size_t count = run->constraint.included_count;
    memcpy(room, run->constraint.included, count * sizeof *room);
    for (uint32_t at = 0; at < run->set.count; at++)
        if (run->set.items[at] < run->constraint.items)
            room[count++] = run->set.items[at];
    return (struct item_list){room, count};
}

static bool make_second_start(struct run *run)
{
    if (run->constraint.has_costs)
        return run_restart(run, UNIT_STEP) && run_fill(run);
    return run_restart(run, (struct step_size){PLAN_CLIMB_ROUNDS, !run->monotone}) && continuous_climb(run) &&
           run_adopt_set(run);
}

/* Polish can end in a worse place from either start, so the better of the two sets is kept. */
static bool start_again(struct run *run, struct schedule *schedule)
{
    uint32_t rooms[2][LIMIT_RANK], included = run->constraint.included_count;
    struct item_list first = whole_set(run, rooms[0]);
    bool second_is_better = false;
    schedule->phase = 0;
    if (!make_second_start(run) || !polish(run, schedule) ||
        !curator_compare(run->curator, first, whole_set(run, rooms[1]), &second_is_better))
        return false;
    if (!second_is_better) {
        run->set.count = (uint32_t)first.count - included;
        memcpy(run->set.items, first.items + included, run->set.count * sizeof *run->set.items);
    }
    return true;
}

static bool make_picks(struct run *run, struct accounting accounting, double people)
{
    AUTO(schedule_release) struct schedule schedule;
    const struct plan *plan = &schedule.plan;
    if (!schedule_init(&schedule, plan_picks(run, accounting, people), run))
        return false;
    if (plan->starts_twice)
        curator_reserve(run->curator, PLAN_COMPARISON_SHARE);
    curator_limit_rows(run->curator, plan->rows);
    run->adviser = (struct adviser){schedule_advise, &schedule};
    bool ok = run_open(run, plan->accounting, UNIT_STEP, 0) &&
              (run->constraint.has_costs ? auction_fill(run, people) : run_fill(run)) &&
              polish(run, &schedule) && (!plan->starts_twice || start_again(run, &schedule));
    run->adviser = (struct adviser){0};
    return ok;
}

static bool run_auto(struct run *run, struct accounting accounting)
{
    const struct solve_request *request = run->request;
    if (request->without_privacy)
        return search_without_noise(run, run->public_rows, request->quick ? SEARCH_QUICK : SEARCH_THOROUGH);
    if (accounting.scheme == SCHEME_COMPOSITION)
        return make_picks(run, accounting, 0);
    struct survey_subject subject;
    if (request->method == METHOD_PICKS || !run->monotone ||
        !survey_subject_of(&request->objective, &subject))
        return make_picks(run, accounting, curator_size(run->curator));
    AUTO(survey_end) struct survey *survey = survey_begin(&subject, run->curator);
    if (!survey)
        return false;
    if (request->method == METHOD_COUNTS || choice_is_counts(run, survey))
        return search_counts(run, survey, choice_rows(run), choice_effort(run, survey));
    return make_picks(run, accounting, survey->people);
}

const struct method AUTO_METHOD = {.accounting = plan_first_accounting, .run = run_auto, .takes_costs = true};
