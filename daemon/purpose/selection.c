/* A selection chooses a set of items, and answers with their ids. */
#include "purpose/search.h"

#include "request/answer.h"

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

static char *write_selection(const struct ground_set *set, struct selection selection, struct fault *fault)
{
    json_auto_t *ids = json_array();
    bool whole = ids != NULL;
    for (uint32_t at = 0; whole && at < selection.count; at++) {
        struct span id = ground_set_id(set, selection.items[at]);
        whole = json_array_append_new(ids, json_stringn(id.bytes, id.length)) == 0;
    }
    struct buffer text = {0};
    if (whole && answer_write(ids, &text))
        return text.bytes;
    buffer_release(&text);
    (void)fail_memory(fault);
    return NULL;
}

static bool select_items(const struct job_run *run, const struct solve_request *request,
                         struct job_result *result, struct fault *fault)
{
    struct selection selection = {0};
    if (!solve_run(request, run->agents, run->control, &selection, fault))
        return false;
    result->answer = write_selection(run->items, selection, fault);
    free(selection.items);
    return result->answer != NULL;
}

static bool run_selection(const struct job_run *run, struct job_result *result, struct fault *fault)
{
    return select_items(run, &run->job->request, result, fault);
}

static bool select_at_random(const struct job_run *run, struct job_result *result, struct fault *fault)
{
    const struct solve_request *asked = &run->job->request;
    const struct solve_request random = {
        .objective = asked->objective,
        .matroid = asked->matroid,
        .include = asked->include,
        .exclude = asked->exclude,
        .algorithm = ALGORITHM_RANDOM,
    };
    return select_items(run, &random, result, fault);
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
    .fields = FIELD_NAMES(SUBJECT_FIELDS, "privacy", METHOD_FIELDS),
    .misplaced = MISPLACED,
    .read = read_selection,
    .run = run_selection,
    .stand_in = select_at_random,
};
