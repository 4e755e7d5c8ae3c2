/* A rehearsal runs a job many times on public data, to show what each epsilon would buy. */
#include "purpose/search.h"

#include "base/memory.h"
#include "purpose/division.h"
#include "purpose/render.h"
#include "request/answer.h"

#include <stdlib.h>
#include <string.h>

static const int64_t DEFAULT_EPSILONS[] = {
    EPSILON_ONE / 100,    3 * EPSILON_ONE / 100, EPSILON_ONE / 10,
    3 * EPSILON_ONE / 10, EPSILON_ONE,           3 * EPSILON_ONE,
};

/* Keeps the points in ascending order, and each epsilon once. */
static void add_point(struct rehearsal *rehearsal, int64_t epsilon)
{
    struct rehearsal_point *points = rehearsal->points;
    size_t at = 0;
    while (at < rehearsal->point_count && points[at].epsilon < epsilon)
        at++;
    if (at < rehearsal->point_count && points[at].epsilon == epsilon)
        return;
    memmove(&points[at + 1], &points[at], (rehearsal->point_count++ - at) * sizeof *points);
    points[at] = (struct rehearsal_point){.epsilon = epsilon};
}

static bool read_epsilons(const struct field *list, struct checked_job *job, struct fault *fault)
{
    job->rehearsal.points = NEW_ARRAY(struct rehearsal_point, list->schema->longest);
    if (!job->rehearsal.points)
        return fail_memory(fault);
    if (!list->value) {
        /* The published constants hold only up to an epsilon of 1. */
        for (size_t i = 0; i < COUNT_OF(DEFAULT_EPSILONS); i++)
            if (job->request.calibration != CALIBRATION_PUBLISHED || DEFAULT_EPSILONS[i] <= EPSILON_ONE)
                add_point(&job->rehearsal, DEFAULT_EPSILONS[i]);
        return true;
    }
    for (size_t i = 0; i < json_array_size(list->value); i++)
        add_point(&job->rehearsal, field_units(field_element(list, i), ROUND_UP));
    return true;
}

static bool read_plan(const struct field *root, struct checked_job *job, struct fault *fault)
{
    struct field epsilons = field_member(root, "epsilons");
    job->request.privacy.delta = field_units(field_member(root, "delta"), ROUND_UP);
    job->rehearsal.runs = (uint32_t)field_count(root, "runs");
    job->rehearsal.resampled = (uint32_t)field_count(root, "agents");
    job->rehearsal.sketch = field_flag(root, "sketch");
    if (field_member(root, "neighbours").value)
        job->request.neighbours = field_choice(root, "neighbours");
    job->target = field_number(root, "target");
    return read_epsilons(&epsilons, job, fault);
}

/* The solver's faults point into `privacy`, which a rehearsal has in two other fields. */
static bool repoint(struct fault *fault)
{
    if (strncmp(fault->pointer, "/privacy", strlen("/privacy")) != 0)
        return false;
    return fault_point(fault, strstr(fault->pointer, "delta") ? "/delta" : "/epsilons");
}

static bool check_sketch(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct field algorithm = field_member(&facts->root, "algorithm");
    if (job->request.algorithm != ALGORITHM_AUTO)
        return field_fail(&algorithm, fault, NO_ALGORITHM_ON_SKETCHES);
    if (job->request.division.filters || job->request.is_fair)
        return member_fail(
            &facts->root, "sketch", fault,
            "A sketch is rehearsed for everyone. Leave out `sketch`, or else `where` and `fair`.");
    divide_by_combination(&facts->declaration->shape, &job->request.division);
    return sketch_check(&job->request, &(struct solve_quote){0}, fault);
}

static bool read_rehearsal(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    job->reads_agents = true;
    if (!read_search(facts, job, fault) || !read_plan(&facts->root, job, fault))
        return false;
    for (size_t i = 0; i < job->rehearsal.point_count; i++) {
        struct solve_quote quote = {0};
        job->request.privacy.epsilon = job->rehearsal.points[i].epsilon;
        if (!solve_check(&job->request, &quote, fault))
            return repoint(fault);
        job->rank = quote.rank;
        job->work += quote.work * job->rehearsal.runs;
    }
    return !job->rehearsal.sketch || check_sketch(facts, job, fault);
}

static json_t *points_json(const struct rehearsal *rehearsal)
{
    json_auto_t *list = json_array();
    for (size_t i = 0; rehearsal->verdict == REHEARSAL_MEASURED && i < rehearsal->point_count; i++) {
        const struct rehearsal_point *point = &rehearsal->points[i];
        json_t *object =
            json_pack("{s:o, s:f, s:f, s:f, s:f}", "epsilon", answer_epsilon(point->epsilon), "mean",
                      point->mean, "deviation", point->deviation, "low", point->low, "high", point->high);
        if (json_array_append_new(list, object) != 0)
            return NULL;
    }
    return json_incref(list);
}

static json_t *recommended_epsilon(const struct checked_job *job)
{
    for (size_t i = 0; i < job->rehearsal.point_count; i++)
        if (job->rehearsal.points[i].mean >= job->target)
            return answer_epsilon(job->rehearsal.points[i].epsilon);
    return json_null();
}

bool job_write_rehearsal(const struct checked_job *job, struct buffer *out, struct fault *fault)
{
    const struct rehearsal *rehearsal = &job->rehearsal;
    json_auto_t *object =
        json_pack("{s:f, s:f, s:I, s:o, s:f, s:s, s:o, s:o}", "random_value", rehearsal->random_value,
                  "greedy_value", rehearsal->greedy_value, "runs", (json_int_t)rehearsal->runs, "agents",
                  rehearsal->resampled > 0 ? json_integer(rehearsal->resampled) : json_null(), "target",
                  job->target, "neighbours", NEIGHBOURS_NAMES[job->request.neighbours], "points",
                  points_json(rehearsal), "recommended_epsilon", recommended_epsilon(job));
    return ((!rehearsal->sketch || json_object_set_new(object, "sketch", json_true()) == 0) &&
            answer_write(object, out)) ||
           fail_memory(fault);
}

static const char *warning_of(const struct job_run *run)
{
    if (run->job->rehearsal.verdict == REHEARSAL_NOTHING_SERVED && run->job->request.is_fair &&
        run->agents->count > 0)
        return "There is nothing to measure: a fair plan is scored by its worst-served part, and one part "
               "gets nothing even without privacy. Raise the rank or the distance, use fewer areas, or "
               "leave that group out with `where`.";
    if (run->job->rehearsal.verdict == REHEARSAL_NOTHING_SERVED)
        return nothing_served(run->job->request.objective.kind, run->agents);
    if (run->job->rehearsal.verdict == REHEARSAL_NO_GAP)
        return "There is nothing to measure: a random answer is worth as much as the best one. The "
               "constraint may "
               "allow nearly every item, or the scale may be so large that all items serve alike.";
    return NULL;
}

static bool run_rehearsal(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    struct buffer text = {0};
    if (!solve_rehearse(&run->job->request, run->agents, run->control, &run->job->rehearsal, fault) ||
        !job_write_rehearsal(run->job, &text, fault))
        buffer_release(&text);
    answer->text = text.bytes;
    return answer->text && render(render_details(run->job, warning_of(run)), &answer->details, fault);
}

const struct purpose REHEARSAL_PURPOSE = {
    .name = "rehearsal",
    .answer_member = "rehearsal",
    .schema = &REHEARSAL_REQUEST_SCHEMA,
    .public_only = "A rehearsal",
    .read = read_rehearsal,
    .run = run_rehearsal,
};
