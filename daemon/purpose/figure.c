/* A figure is the people's mean value for a given set, with noise and an interval. The owner must allow it.
 */
#include "purpose/search.h"

#include "purpose/render.h"
#include "solve/privacy/figure.h"

/* Beyond this width an interval says next to nothing. */
#define WIDE_INTERVAL 0.5
#define TOO_WIDE "The interval is too wide to say much: there are few people for this epsilon."

static bool read_figure(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct field selected = field_member(&facts->root, "selected");
    if (!facts->declaration->figures)
        return fail_at(fault, ERROR_FORBIDDEN, "/dataset", FIGURES_ARE_OFF "%s",
                       facts->declaration->is_public ? " On public data, an evaluation is exact and free."
                                                     : "");
    if (!read_given_set(facts, job, fault) || !read_noise(facts, &job->request, fault))
        return false;
    if (job->selected.count == 0)
        return field_fail(&selected, fault,
                          "`selected` is empty. List the ids of the set that the figure is to be of.");
    if (!facts->declaration->is_public)
        job->charge.epsilon = job->request.privacy.epsilon;
    job->reads_agents = true;
    job->quote.workload = (struct workload){.passes = 1, .valued = (double)job->selected.count};
    job->weighted = facts->declaration->shape.max_weight > 0;
    return true;
}

static bool render_figure(const struct job_run *run, struct figure figure, struct job_answer *answer,
                          struct fault *fault)
{
    json_auto_t *details =
        render_details(run->job, figure.high - figure.low > WIDE_INTERVAL ? TOO_WIDE : NULL);
    return (json_object_set_new(details, "selected", render_ids(run->items, run->job->selected)) == 0 ||
            fail_memory(fault)) &&
           render(json_incref(details), &answer->details, fault) &&
           render(json_pack("{sf sf sf sI}", "mean", figure.mean, "low", figure.low, "high", figure.high,
                            "agents", (json_int_t)figure.agents),
                  &answer->text, fault);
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
    };
    struct figure figure;
    if (!figure_release(&request, cohort_of(run->agents), &run->control->stop, &figure))
        return atomic_load(&run->control->stop) ? fail(fault, ERROR_BUSY, "The job was stopped.")
                                                : fail_memory(fault);
    run->control->workload = run->job->quote.workload;
    return render_figure(run, figure, answer, fault);
}

static bool say_nothing(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    return render_figure(run, (struct figure){.mean = 0.5, .low = 0, .high = 1}, answer, fault);
}

const struct purpose FIGURE_PURPOSE = {
    .name = "figure",
    .answer_member = "figure",
    .schema = &FIGURE_REQUEST_SCHEMA,
    .read = read_figure,
    .run = run_figure,
    .stand_in = say_nothing,
};
