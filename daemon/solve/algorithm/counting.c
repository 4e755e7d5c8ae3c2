#include "solve/algorithm/counting.h"

#include "base/memory.h"
#include "solve/algorithm/plan.h"
#include "solve/survey/blur.h"
#include "solve/survey/groups.h"
#include "solve/survey/items.h"

#include <math.h>

/* Synthetic agents: enough to tell apart the places around each site. */
static const double FEWEST_ROWS = 2048, ROWS_FOR_A_SITE = 30;
/* So little blur costs next to nothing, even where people stand at a few exact spots. */
static const double HARMLESS_BLUR = 0.5;
/* Shares of a job's gain: about what a search wins back over greedy's picks, and the most that `facility`
 * usually loses among anchors, since the anchor of a crowd is itself the crowd's best item. */
static const double SEARCH_GAIN = 0.02, WORST_LOSS = 0.2;
/* From this signal on picks lose nothing, and they read fewer people than anchors do. */
static const double AMPLE_SIGNAL = 500;
/* Up to this signal, picks that divide a wallet among several items are little better than chance. */
static const double WEAK_SIGNAL = 2;
static const double MOST_VOTE_COUNTS = 1e6;

/* Where a person gains from several items, taking two that go together is only a partial waste. */
static bool votes_may_serve(const struct solve_request *request)
{
    const struct objective_spec *spec = &request->objective;
    return (spec->kind == KIND_BASKETS || spec->kind == KIND_RATINGS) && objective_is_monotone(spec) &&
           items_to_satisfy(spec) > 2 && request->include.count == 0;
}

static bool has_long_vectors(const struct objective_spec *spec)
{
    return spec->kind == KIND_POINTS && spec->dimensions > FRAME_AXES;
}

bool counting_is_needed(const struct solve_request *request)
{
    return request->objective.capacities ||
           (request->phases.count > 1 && matroid_has_costs(request->matroid));
}

bool counting_has_cells(const struct objective_spec *spec)
{
    return survey_subject_of(spec, &(struct survey_subject){0});
}

bool counting_may_serve(const struct solve_request *request)
{
    return request->method != METHOD_PICKS &&
           (votes_may_serve(request) || has_long_vectors(&request->objective) ||
            counting_has_cells(&request->objective));
}

static double signal_of(const struct run *run, double people)
{
    bool is_forced = run->request->method == METHOD_COUNTS || counting_is_needed(run->request);
    return is_forced ? 0 : plan_signal(run, (struct accounting){SCHEME_WALLETS, .kept = 1}, people);
}

static bool search_points(struct run *run, const struct synthetic *points, enum effort effort)
{
    AUTO(lifted_release) struct lifted lifted = {0};
    return anchors_lift(&lifted, points, run->request) &&
           run_search(run, &lifted.objective, cohort_of(&lifted.agents), effort);
}

/* Picks lose about 1 / signal to noise. Cells lose at worst their blur, as a share of the worst. */
static bool trust_counts(struct run *run, struct survey *survey, uint32_t rows, double signal, bool *trusted)
{
    const struct objective_spec *spec = &run->request->objective;
    struct item_list included = {run->constraint.included, run->constraint.included_count};
    /* Under other constraints picks can be trapped, and a search is not. */
    double leeway = run->request->matroid->uniform ? 1 : 2,
           allowed_loss = leeway * (SEARCH_GAIN + 1 / signal);
    bool is_graded = spec->type != OBJECTIVE_RADIUS;
    *trusted = has_long_vectors(spec) && allowed_loss >= (is_graded ? WORST_LOSS : sqrt(WORST_LOSS));
    if (*trusted)
        return true;
    AUTO(synthetic_release) struct synthetic forecast = {0};
    double error = 0, harmless_blur = is_graded && included.count == 0 ? HARMLESS_BLUR : 0;
    if (!survey_forecast(survey, rows, &forecast) ||
        !(has_long_vectors(spec) ? anchors_loss(&forecast, spec, included, run->constraint.rank, &error)
                                 : blur_of(&forecast, spec, included, &error)))
        return false;
    *trusted = has_long_vectors(spec)
                   ? error <= allowed_loss
                   : signal <= 1 || error <= leeway * fmax(harmless_blur, WORST_BLUR / signal);
    return true;
}

static uint32_t rows_for(const struct constraint *constraint)
{
    return (uint32_t)fmax(FEWEST_ROWS, ROWS_FOR_A_SITE * (constraint->rank + constraint->included_count));
}

static bool try_places(struct run *run, const struct survey_subject *subject, struct counting *counting)
{
    uint32_t rows = rows_for(&run->constraint);
    AUTO(synthetic_release) struct synthetic synthetic = {0};
    AUTO(survey_release) struct survey survey;
    if (!(has_long_vectors(&run->request->objective)
              ? survey_begin(&survey, subject, run->curator)
              : survey_begin_sampled(&survey, subject, run->curator, rows)))
        return false;
    counting->people = survey_people(&survey) / survey.kept;
    if (!trust_counts(run, &survey, rows, signal_of(run, counting->people), &counting->has_answered))
        return false;
    if (!counting->has_answered || !survey_finish(&survey, rows, rows, &synthetic))
        return !counting->has_answered;
    /* Capacities are for everyone, and not for a sample. It was taken to save time, which a long search would
     * spend again. */
    synthetic.people /= survey.kept;
    return search_points(run, &synthetic, survey.kept < 1 ? EFFORT_QUICK : EFFORT_PAID);
}

static bool try_votes(struct run *run, struct counting *counting)
{
    const struct objective_spec *spec = &run->request->objective;
    struct item_subject subject = {spec->items, spec->kind == KIND_RATINGS ? spec->max_value : 0, .share = 1};
    if (!survey_voters(subject, run->curator, &counting->people))
        return false;
    counting->has_answered = signal_of(run, counting->people) <= WEAK_SIGNAL;
    AUTO(synthetic_release) struct synthetic synthetic = {0};
    if (!counting->has_answered || !survey_items(subject, run->curator, &synthetic))
        return !counting->has_answered;
    struct agents agents = synthetic_agents(&synthetic);
    return run_search(run, spec, cohort_of(&agents), EFFORT_QUICK);
}

bool counting_try(struct run *run, struct counting *counting)
{
    struct survey_subject subject;
    if (survey_subject_of(&run->request->objective, &subject))
        return try_places(run, &subject, counting);
    if (!has_long_vectors(&run->request->objective))
        return try_votes(run, counting);
    counting->people = curator_size(run->curator);
    return signal_of(run, counting->people) >= AMPLE_SIGNAL || try_places(run, &subject, counting);
}

bool counting_serves_parts(const struct solve_request *request, uint32_t rank)
{
    const struct objective_spec *spec = &request->objective;
    if (spec->kind == KIND_BASKETS || spec->kind == KIND_RATINGS)
        return objective_is_additive(spec, rank) &&
               (double)spec->items * request->division.parts <= MOST_VOTE_COUNTS;
    return has_long_vectors(spec) || counting_has_cells(spec);
}

/* It counts everyone, as a sample would lose the small groups. An area's mean is also of those whom no site
 * reaches. */
bool counting_search_fairly(struct run *run)
{
    const struct objective_spec *spec = &run->request->objective;
    struct division counted = run->request->division;
    struct survey_subject subject;
    if (survey_subject_of(spec, &subject) && counted.area_of_item)
        subject.reach = counted.areas.reach;
    for (uint32_t part = 0; part < counted.parts; part++)
        counted.part_of[part] = (uint16_t)part;
    uint32_t rows = rows_for(&run->constraint);
    AUTO(synthetic_release) struct synthetic all = {0}, divided = {0};
    AUTO(survey_release) struct survey survey;
    return survey_begin(&survey, &subject, run->curator) &&
           (counted.area_of_item ? survey_finish(&survey, rows, 4 * rows, &all)
                                 : survey_finish_by_group(&survey, counted.parts, rows, 4 * rows, &all) &&
                                       synthetic_divide(&all, &counted, spec->dimensions, &divided)) &&
           search_points(run, divided.rows ? &divided : &all, EFFORT_PAID);
}
