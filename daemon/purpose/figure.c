/* A figure is the people's mean value for a given set, with noise and an interval. The owner must allow it.
 */
#include "purpose/search.h"

#include "base/memory.h"
#include "purpose/division.h"
#include "purpose/render.h"
#include "solve/privacy/figure.h"

#include <math.h>

/* Beyond this width an interval says next to nothing. */
#define WIDE_INTERVAL 0.5
#define TOO_WIDE "The interval is too wide to say much: there are few people for this epsilon."

static bool read_parts(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct objective_spec *objective = &job->request.objective;
    struct workload *work = &job->quote.workload;
    *work = (struct workload){.passes = 1 + (job->baseline.items != NULL),
                              .valued = (double)(job->selected.count + job->baseline.count)};
    if (objective->capacities)
        return fail_at(fault, ERROR_INVALID, "/objective/capacity",
                       "A figure measures each person alone, so it knows no capacities. Leave out "
                       "`objective.capacity`. With `\"by\": \"item\"` it shows the demand at each site.");
    if (job->baseline.items && objective->type == OBJECTIVE_FUNDING)
        return member_fail(
            &facts->root, "baseline", fault,
            "Funding is measured against one set's money, so it has no baseline. Leave it out.");
    work->anchors = job->request.division.areas.items;
    if (!job->by_item)
        return true;
    /* Finding each row's nearest item is one pick among the set, on all the rows that a figure reads. */
    work->valued += (double)job->selected.count;
    work->picks = 1;
    work->unscored = 1 - (double)job->selected.count / objective->items;
    work->most_sampled = INFINITY;
    work->rows = MOST_READ_FOR_A_FIGURE;
    return objective->kind == KIND_POINTS ||
           member_fail(
               &facts->root, "by", fault,
               "A load counts the people to whom an item is nearest, so it needs a dataset of points.");
}

static bool read_figure(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct field selected = field_member(&facts->root, "selected");
    if (!read_given_set(facts, job, fault) || !read_noise(facts, &job->request, fault))
        return false;
    if (job->selected.count == 0)
        return field_fail(&selected, fault,
                          "`selected` is empty. List the ids of the set that the figure is to be of.");
    if (!facts->declaration->is_public)
        job->charge.epsilon = job->request.privacy.epsilon;
    job->reads_agents = true;
    job->weighted = facts->declaration->shape.max_weight > 0;
    return read_parts(facts, job, fault);
}

static json_t *mean_json(struct interval mean)
{
    return json_pack("{sf sf sf}", "mean", mean.estimate, "low", mean.low, "high", mean.high);
}

static json_t *load_json(struct interval load)
{
    return json_pack("{sI sI sI}", "agents", llround(load.estimate), "low", llround(floor(load.low)), "high",
                     llround(ceil(load.high)));
}

static json_t *figure_json(const struct checked_job *job, struct figure figure)
{
    json_auto_t *object = mean_json(figure.mean);
    bool whole =
        json_object_set_new(object, "agents", json_integer((json_int_t)figure.agents)) == 0 &&
        (!job->baseline.items || (json_object_set_new(object, "baseline", mean_json(figure.baseline)) == 0 &&
                                  json_object_set_new(object, "change", mean_json(figure.change)) == 0));
    return whole ? json_incref(object) : NULL;
}

/* `parts` is NULL for a stand-in. */
static json_t *parts_json(const struct job_run *run, const struct figure *parts)
{
    const struct checked_job *job = run->job;
    json_auto_t *object = json_object();
    for (uint32_t at = 0; at < (job->by_item ? job->selected.count : job->part_names.count); at++) {
        struct figure part = parts ? parts[at] : FIGURE_OF_NOTHING;
        if (json_object_set_new(object,
                                job->by_item ? ground_set_id(run->items, job->selected.items[at]).bytes
                                             : part_name(job, at),
                                job->by_item ? load_json(part.weight) : figure_json(job, part)) != 0)
            return NULL;
    }
    return json_incref(object);
}

static bool render_figure(const struct job_run *run, struct figure whole, const struct figure *parts,
                          struct job_answer *answer, struct fault *fault)
{
    const struct checked_job *job = run->job;
    json_auto_t *details =
        render_details(job, whole.mean.high - whole.mean.low > WIDE_INTERVAL ? TOO_WIDE : NULL);
    json_auto_t *figure = figure_json(job, whole);
    if (!figure || json_object_set_new(details, "selected", render_ids(run->items, job->selected)) != 0 ||
        !render_changes(run, job->selected, details) ||
        ((job->by_item || job->part_names.count) &&
         json_object_set_new(figure, "parts", parts_json(run, parts)) != 0))
        return fail_memory(fault);
    return render(json_incref(details), &answer->details, fault) &&
           render(json_incref(figure), &answer->text, fault);
}

static bool run_figure(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    const struct solve_request *asked = &run->job->request;
    struct figure_request request = {
        .objective = &asked->objective,
        .set = run->job->selected,
        .epsilon = asked->privacy.epsilon,
        .neighbours = asked->neighbours,
        .weighted = run->job->weighted,
        .seeded = asked->seeded,
        .seed = asked->seed,
        .baseline = run->job->baseline,
        .by = run->job->by_item       ? FIGURE_BY_ITEM
              : asked->division.parts ? FIGURE_BY_PART
                                      : FIGURE_WHOLE,
        .division = &asked->division,
    };
    struct figure whole;
    AUTO_FREE struct figure *parts = NEW_ARRAY(struct figure, figure_part_count(&request));
    if (!parts || !figure_release(&request, cohort_of(run->agents), &run->control->stop, &whole, parts))
        return solve_explain_failure(run->control, fault);
    run->control->workload = run->job->quote.workload;
    return render_figure(run, whole, parts, answer, fault);
}

static bool say_nothing(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    return render_figure(run, FIGURE_OF_NOTHING, NULL, answer, fault);
}

const struct purpose FIGURE_PURPOSE = {
    .name = "figure",
    .answer_member = "figure",
    .schema = &FIGURE_REQUEST_SCHEMA,
    .read = read_figure,
    .run = run_figure,
    .stand_in = say_nothing,
};
