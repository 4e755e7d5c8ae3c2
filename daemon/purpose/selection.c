/* A selection chooses a set of items, and answers with their ids. */
#include "purpose/search.h"

#include "purpose/render.h"

#include <stdlib.h>

/* The only place where `without_privacy` is set. */
static bool read_privacy(const struct job_facts *facts, struct solve_request *request, struct fault *fault)
{
    struct field privacy = field_member(&facts->root, "privacy");
    if (privacy.value)
        return field_amount(&privacy, AMOUNT_CHARGE, &request->privacy, fault);
    request->without_privacy = facts->declaration->is_public;
    return request->without_privacy || request->algorithm == ALGORITHM_RANDOM ||
           field_fail(&privacy, fault,
                      "The dataset is private, so the job must say what it may spend: add \"privacy\": "
                      "{\"epsilon\": 1}, or a smaller epsilon.");
}

static bool read_selection(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct solve_quote quote = {0};
    if (!read_search(facts, &job->request, fault) || !read_privacy(facts, &job->request, fault) ||
        !solve_check(&job->request, &quote, fault))
        return false;
    if (!facts->declaration->is_public)
        job->charge = quote.charge;
    /* A private job that pays nothing must not even load the rows: the time would measure their number. */
    job->reads_agents =
        facts->declaration->is_public ? job->request.algorithm != ALGORITHM_RANDOM : job->charge.epsilon > 0;
    job->rank = quote.rank;
    job->work = quote.work;
    return true;
}

static bool select_items(const struct job_run *run, const struct solve_request *request,
                         struct job_answer *answer, struct fault *fault)
{
    struct selection selection = {0};
    if (!solve_run(request, run->agents, run->control, &selection, fault))
        return false;
    bool rendered = render(render_ids(run->items, (struct item_list){selection.items, selection.count}),
                           &answer->text, fault);
    free(selection.items);
    return rendered;
}

static bool run_selection(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    return select_items(run, &run->job->request, answer, fault);
}

static bool select_at_random(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    const struct solve_request *asked = &run->job->request;
    const struct solve_request random = {
        .objective = asked->objective,
        .matroid = asked->matroid,
        .include = asked->include,
        .exclude = asked->exclude,
        .algorithm = ALGORITHM_RANDOM,
    };
    return select_items(run, &random, answer, fault);
}

static const struct misplaced_field MISPLACED[] = {
    {"epsilon", "It belongs in `privacy`: \"privacy\": {\"epsilon\": 1}."},
    {"delta", "It belongs in `privacy`: \"privacy\": {\"epsilon\": 1, \"delta\": 1e-6}."},
    {"rank", "It belongs in `matroid`: \"matroid\": {\"type\": \"uniform\", \"rank\": 20}."},
    {"scale", "It belongs in `objective`: \"objective\": {\"type\": \"facility\", \"scale\": 2000}."},
    {NULL, NULL},
};

const struct purpose SELECTION_PURPOSE = {
    .name = "selection",
    .answer_member = "selected",
    .fields = FIELD_NAMES(SUBJECT_FIELDS, "privacy", "label", METHOD_FIELDS),
    .misplaced = MISPLACED,
    .read = read_selection,
    .run = run_selection,
    .stand_in = select_at_random,
};
