#include "purpose/job_check.h"

#include "request/items.h"
#include "request/words.h"
#include "solve/network/travel.h"

#include <stdlib.h>
#include <string.h>

static bool check_purpose(const struct purpose *purpose, const struct declaration *declaration,
                          struct fault *fault)
{
    if (!purpose->public_only || declaration->is_public)
        return true;
    return fail_at(
        fault, ERROR_INVALID, "/dataset",
        "%s gives exact values, which would expose the people in a private dataset. Use a dataset that is "
        "declared `\"public\": true`, such as open or made-up data.",
        purpose->public_only);
}

/* Names the item where a refusal points at an entry of the list. Those past `sent` come from the baseline. */
static void name_entry(const char *pointer, struct item_list list, size_t sent, const struct ground_set *set,
                       struct fault *fault)
{
    size_t length = strlen(pointer);
    if (strncmp(fault->pointer, pointer, length) != 0 || fault->pointer[length] != '/')
        return;
    size_t at = strtoul(fault->pointer + length + 1, NULL, 10);
    if (at < list.count && list.items[at] < ground_set_count(set)) {
        struct span id = ground_set_id(set, list.items[at]);
        if (at >= sent)
            fault_set(fault, ERROR_INVALID, NULL,
                      "It does not fit the limits, which count all that `baseline` keeps. Raise a limit, or "
                      "put it in `exclude`.");
        fault_prefix(fault, "The item <<%.*s>>: ", (int)id.length, id.bytes);
        (void)fault_point(fault, at < sent ? pointer : "/baseline");
    }
}

static bool put_into_words(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    if (!field_member(&facts->root, "objective").value)
        return true;
    job->words = words_of_question(facts->root.value, facts->declaration,
                                   facts->network ? facts->network->unit : NULL);
    return job->words || fail_memory(fault);
}

bool job_check(const struct job_body *body, const struct declaration *declaration,
               const struct ground_set *ground_set, struct span sketch, const struct stored_network *network,
               struct checked_job *job, struct fault *fault)
{
    const struct purpose *purpose = purpose_of(body->purpose);
    const struct job_facts facts = {field_root(&body->body), declaration, ground_set, sketch, network};
    *job = (struct checked_job){.purpose = body->purpose};
    if (check_purpose(purpose, declaration, fault) && purpose->read(&facts, job, fault) &&
        put_into_words(&facts, job, fault))
        return true;
    name_entry("/include", job->request.include, job->included_by_hand, ground_set, fault);
    name_entry("/exclude", job->request.exclude, SIZE_MAX, ground_set, fault);
    checked_job_release(job);
    return false;
}

bool job_check_admission(const struct checked_job *job, const struct declaration *declaration, enum role role,
                         struct fault *fault)
{
    if (job->purpose == PURPOSE_FIGURE && !declaration->figures)
        return fail_at(fault, ERROR_FORBIDDEN, "/dataset", FIGURES_ARE_OFF "%s",
                       declaration->is_public ? " On public data, an evaluation is exact and free." : "");
    if (role == ROLE_OWNER || job->charge.epsilon == 0 || job->charge.epsilon >= declaration->min_epsilon)
        return true;
    return fail_at(
        fault, ERROR_INVALID, "/privacy/epsilon",
        "An analyst's job on this dataset must spend an epsilon of at least %s, its `min_epsilon`. Raise "
        "`privacy.epsilon`, or ask the owner to lower that setting.",
        epsilon_text(declaration->min_epsilon).text);
}

bool job_warn(struct checked_job *job, struct fault *fault, const char *format, ...)
{
    if (!job->warnings)
        job->warnings = json_array();
    va_list arguments;
    va_start(arguments, format);
    json_t *sentence = json_vsprintf(format, arguments);
    va_end(arguments);
    return json_array_append_new(job->warnings, sentence) == 0 || fail_memory(fault);
}

void checked_job_release(struct checked_job *job)
{
    if (job->measure.travel != job->request.objective.travel)
        travel_free(job->measure.travel);
    travel_free(job->request.objective.travel);
    free((void *)job->request.objective.coordinates);
    free((void *)job->request.objective.shares);
    free((void *)job->request.objective.capacities);
    if (job->measure.capacities != job->request.objective.capacities)
        free((void *)job->measure.capacities);
    if (job->measure_as_sent)
        free((void *)job->measure.shares);
    matroid_free(job->request.matroid);
    items_release(&job->request.include);
    items_release(&job->request.exclude);
    items_release(&job->unneeded);
    items_release(&job->selected);
    items_release(&job->baseline);
    free((void *)job->request.division.areas.coordinates);
    free((void *)job->request.division.area_of_item);
    names_release(&job->part_names);
    json_decref(job->terms);
    free(job->rehearsal.points);
    json_decref(job->words);
    json_decref(job->warnings);
    json_decref(job->measure_as_sent);
    sketch_free(job->sketch);
    *job = (struct checked_job){0};
}
