/* An evaluation gives the exact value of a set on public data. */
#include "purpose/division.h"
#include "purpose/render.h"
#include "purpose/search.h"

#include <math.h>

static bool read_evaluation(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    job->reads_agents = true;
    return read_given_set(facts, job, fault);
}

static bool run_evaluation(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    const struct checked_job *job = run->job;
    const struct solve_request *request = &job->request;
    struct part_mean means[MOST_COMBINATIONS];
    struct cohort kept = cohort_of(run->agents);
    double value = 0;
    if (!solve_evaluate(&request->objective, kept, job->selected, run->control, &value, fault) ||
        (request->division.parts && !solve_part_means(&request->objective, &request->division, kept,
                                                      job->selected, run->control, means, fault)))
        return false;
    json_int_t people =
        cohort_is_filtered(kept) ? llround(cohort_total_weight(kept)) : (json_int_t)cohort_people(kept);
    json_auto_t *whole = json_pack("{sf sI sf sO}", "value", value, "agents", people, "mean",
                                   cohort_mean(kept, value), "words", job->words);
    return (!request->division.parts || render_part_means(job, means, whole) || fail_memory(fault)) &&
           render(json_incref(whole), &answer->text, fault);
}

const struct purpose EVALUATION_PURPOSE = {
    .name = "evaluation",
    .schema = &EVALUATION_REQUEST_SCHEMA,
    .public_only = "An evaluation",
    .read = read_evaluation,
    .run = run_evaluation,
};
