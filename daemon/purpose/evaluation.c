/* An evaluation gives the exact value of a set on public data. */
#include "purpose/search.h"

static bool read_evaluation(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    job->reads_agents = true;
    return read_given_set(facts, job, fault);
}

static bool run_evaluation(const struct job_run *run, struct job_result *result, struct fault *fault)
{
    return solve_evaluate(&run->job->request.objective, run->agents, run->job->selected, run->control,
                          &result->value, fault);
}

const struct purpose EVALUATION_PURPOSE = {
    .name = "evaluation",
    .fields = FIELD_NAMES(SUBJECT_FIELDS, "selected"),
    .public_only = "An evaluation",
    .read = read_evaluation,
    .run = run_evaluation,
};
