/* An evaluation gives the exact value of a set on public data. */
#include "purpose/render.h"
#include "purpose/search.h"
#include "solve/objective/cohort.h"

static bool read_evaluation(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    job->reads_agents = true;
    return read_given_set(facts, job, fault);
}

static bool run_evaluation(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    double value = 0;
    if (!solve_evaluate(&run->job->request.objective, run->agents, run->job->selected, run->control, &value,
                        fault))
        return false;
    struct cohort everyone = cohort_of(run->agents);
    return render(json_pack("{sf sI sf sO}", "value", value, "agents", (json_int_t)cohort_people(everyone),
                            "mean", cohort_mean(everyone, value), "words", run->job->words),
                  &answer->text, fault);
}

const struct purpose EVALUATION_PURPOSE = {
    .name = "evaluation",
    .schema = &EVALUATION_REQUEST_SCHEMA,
    .public_only = "An evaluation",
    .read = read_evaluation,
    .run = run_evaluation,
};
