#include "solve/rehearsal.h"

#include "base/memory.h"
#include "solve/matroid/oracle.h"
#include "solve/objective/objective.h"
#include "solve/privacy/noise.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* Random sets vary more than answers do, so their mean takes more runs. */
    RANDOM_RUNS_FACTOR = 3,
    REHEARSAL_STREAM = 2,
};

struct stage {
    struct solve_request request;
    struct cohort cohort;
    struct random random;
    struct solve_control *control;
    bool on_sketch;
    uint64_t runs_done;
    uint64_t runs_planned;
};

static bool solve_on_new_sketch(struct stage *stage, const struct solve_request *request,
                                struct selection *selection, struct fault *fault)
{
    AUTO(buffer_release) struct buffer bytes = {0};
    if (!sketch_build(request, stage->cohort, stage->control, &bytes, fault))
        return false;
    struct sketch *sketch = sketch_unpack((struct span){bytes.bytes, bytes.length}, fault);
    bool ok = sketch && sketch_check_job(sketch, request, &(struct solve_quote){0}, fault);
    if (ok) {
        ok = sketch_solve(sketch, request, stage->control, selection, fault);
    } else if (fault->code == ERROR_INVALID) {
        /* A sketch that refuses the job has bought no more than chance gives. */
        struct solve_request random = *request;
        random.algorithm = ALGORITHM_RANDOM;
        ok = solve_run(&random, cohort_of(NULL), stage->control, selection, fault);
    }
    sketch_free(sketch);
    return ok;
}

static bool worst_mean(struct stage *stage, struct item_list set, double *mean, struct fault *fault)
{
    const struct solve_request *request = &stage->request;
    struct part_mean means[MOST_COMBINATIONS];
    if (!solve_part_means(&request->objective, &request->division, stage->cohort, set, stage->control, means,
                          fault))
        return false;
    /* fmin() passes over the NaN of a part that has nobody, and fmax() makes 0 of nobody at all. */
    double worst = NAN;
    for (uint32_t part = 0; part < request->division.parts; part++)
        worst = fmin(worst, means[part].mean);
    *mean = fmax(worst, 0);
    return true;
}

/* Each run goes through the same curator as a real job, with randomness of its own. */
static bool value_of_run(struct stage *stage, const struct solve_request *job, double *value,
                         struct fault *fault)
{
    struct solve_request request = *job;
    request.seeded = true;
    request.seed = random_word(&stage->random);
    request.seed = request.seed << 32 | random_word(&stage->random);
    struct selection selection;
    if (!(stage->on_sketch ? solve_on_new_sketch(stage, &request, &selection, fault)
                           : solve_run(&request, stage->cohort, stage->control, &selection, fault)))
        return false;
    AUTO_FREE uint32_t *items = selection.items;
    stage->control->permille = (unsigned)(1000 * ++stage->runs_done / stage->runs_planned);
    struct item_list set = {items, selection.count};
    return request.is_fair
               ? worst_mean(stage, set, value, fault)
               : solve_evaluate(&request.objective, stage->cohort, set, stage->control, value, fault);
}

static bool measure_baselines(struct stage *stage, struct rehearsal *rehearsal, struct fault *fault)
{
    struct solve_request baseline = stage->request;
    baseline.without_privacy = true;
    /* Only as part of `auto` can greedy decline an item, or weigh costs, capacities or fairness. */
    bool is_plain = objective_is_monotone(&baseline.objective) && !matroid_has_costs(baseline.matroid) &&
                    !baseline.objective.capacities && !baseline.is_fair;
    baseline.algorithm = is_plain ? ALGORITHM_GREEDY : ALGORITHM_AUTO;
    if (!value_of_run(stage, &baseline, &rehearsal->greedy_value, fault))
        return false;
    baseline.algorithm = ALGORITHM_RANDOM;
    uint32_t runs = RANDOM_RUNS_FACTOR * rehearsal->runs;
    double total = 0;
    for (uint32_t run = 0; run < runs; run++) {
        double value = 0;
        if (!value_of_run(stage, &baseline, &value, fault))
            return false;
        total += value;
    }
    rehearsal->random_value = total / runs;
    return true;
}

static enum rehearsal_verdict verdict_of(const struct rehearsal *rehearsal)
{
    if (rehearsal->greedy_value <= 0)
        return REHEARSAL_NOTHING_SERVED;
    return rehearsal->greedy_value - rehearsal->random_value > 1e-9 * rehearsal->greedy_value
               ? REHEARSAL_MEASURED
               : REHEARSAL_NO_GAP;
}

static int ascending(const void *left, const void *right)
{
    double one = *(const double *)left, other = *(const double *)right;
    return (one > other) - (one < other);
}

static void summarise(double *qualities, uint32_t runs, struct rehearsal_point *point)
{
    double total = 0, squares = 0;
    for (uint32_t run = 0; run < runs; run++)
        total += qualities[run];
    point->mean = total / runs;
    for (uint32_t run = 0; run < runs; run++)
        squares += pow(qualities[run] - point->mean, 2);
    point->deviation = sqrt(squares / (runs - 1));
    qsort(qualities, runs, sizeof *qualities, ascending);
    point->low = qualities[runs / 10];
    point->high = qualities[runs - 1 - runs / 10];
}

static bool measure_points(struct stage *stage, struct rehearsal *rehearsal, struct fault *fault)
{
    AUTO_FREE double *qualities = NEW_ARRAY(double, rehearsal->runs);
    if (!qualities)
        return fail_memory(fault);
    struct solve_request request = stage->request;
    request.without_privacy = false;
    stage->on_sketch = rehearsal->sketch;
    for (size_t at = 0; at < rehearsal->point_count; at++) {
        request.privacy.epsilon = rehearsal->points[at].epsilon;
        for (uint32_t run = 0; run < rehearsal->runs; run++) {
            if (!value_of_run(stage, &request, &qualities[run], fault))
                return false;
            qualities[run] = (qualities[run] - rehearsal->random_value) /
                             (rehearsal->greedy_value - rehearsal->random_value);
        }
        summarise(qualities, rehearsal->runs, &rehearsal->points[at]);
    }
    return true;
}

static uint32_t draw_agent(struct random *random, const uint64_t *people_before, uint32_t agents)
{
    uint64_t person = (uint64_t)random_word(random) << 32;
    person = (person | random_word(random)) % people_before[agents];
    uint32_t low = 0;
    for (uint32_t high = agents; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(people_before[middle] <= person ? &low : &high) = middle;
    }
    return low;
}

/* Draws people with replacement. An agent who is drawn again gets a higher count, so time and memory follow
 * the dataset. */
static bool resample(struct stage *stage, uint32_t people, struct sample *drawn)
{
    struct cohort everyone = stage->cohort;
    AUTO_FREE uint64_t *people_before = NEW_ARRAY(uint64_t, (size_t)everyone.count + 1);
    drawn->members = NEW_ARRAY(uint32_t, everyone.count);
    drawn->counts = NEW_ARRAY(uint32_t, everyone.count);
    if (!people_before || !drawn->members || !drawn->counts)
        return false;
    for (uint32_t agent = 0; agent < everyone.count; agent++)
        people_before[agent + 1] = people_before[agent] + cohort_people_at(everyone, agent);
    for (uint32_t at = 0; at < people; at++)
        drawn->counts[draw_agent(&stage->random, people_before, everyone.count)]++;
    uint32_t kept = 0;
    for (uint32_t agent = 0; agent < everyone.count; agent++) {
        drawn->members[kept] = agent;
        drawn->counts[kept] = drawn->counts[agent];
        kept += drawn->counts[kept] > 0;
    }
    stage->cohort = (struct cohort){everyone.agents, drawn->members, kept, drawn->counts};
    return true;
}

bool solve_rehearse(const struct solve_request *request, const struct agents *agents,
                    struct solve_control *control, struct rehearsal *rehearsal, struct fault *fault)
{
    struct stage stage = {*request, cohort_of(agents), .control = control};
    stage.runs_planned = 1 + (uint64_t)rehearsal->runs * (RANDOM_RUNS_FACTOR + rehearsal->point_count);
    if (request->seeded)
        random_seed(&stage.random, request->seed, REHEARSAL_STREAM);
    else
        random_init(&stage.random);

    AUTO(sample_release) struct sample drawn = {0};
    if (rehearsal->resampled > 0 && cohort_people(stage.cohort) > 0) {
        if (!resample(&stage, rehearsal->resampled, &drawn))
            return fail_memory(fault);
        /* The dataset's own guess is for another size. */
        stage.request.expected_agents = request->expected_agents ? rehearsal->resampled : 0;
    }
    control->quiet = true;
    if (!measure_baselines(&stage, rehearsal, fault))
        return false;
    rehearsal->verdict = verdict_of(rehearsal);
    for (size_t at = 0; at < rehearsal->point_count; at++)
        rehearsal->points[at] = (struct rehearsal_point){.epsilon = rehearsal->points[at].epsilon};
    return rehearsal->verdict != REHEARSAL_MEASURED || measure_points(&stage, rehearsal, fault);
}
