#include "purpose/stored_sketch.h"

#include "base/memory.h"
#include "purpose/search.h"

#include <string.h>

/* The solver quotes the work of the whole job, and the daemon's limit is for each agent. */
#define SKETCH_AS_AGENTS 5e4

bool stored_sketch_begin(enum dataset_kind kind, const struct ground_set *set, struct buffer *bytes,
                         struct fault *fault)
{
    for (uint32_t item = 0; kind != KIND_POINTS && item < ground_set_count(set); item++) {
        struct span id = ground_set_id(set, item);
        if (!buffer_append(bytes, id.bytes, id.length + 1))
            return fail_memory(fault);
    }
    return buffer_append(bytes, "", 1) || fail_memory(fault);
}

_Static_assert(NO_NAME == NO_ITEM, "an id that the ground set lacks is no item");

static bool unpack(const struct ground_set *set, struct span bytes, struct checked_job *job,
                   struct fault *fault)
{
    AUTO_FREE uint32_t *items = NULL;
    for (size_t count = 0, capacity = 0;; count++) {
        struct span id = {bytes.bytes, strnlen(bytes.bytes, bytes.length)};
        if (id.length == bytes.length)
            return fail(fault, ERROR_STORAGE, "The stored sketch is damaged.");
        bytes = (struct span){id.bytes + id.length + 1, bytes.length - id.length - 1};
        if (id.length == 0)
            return (job->sketch = sketch_unpack(bytes, fault)) &&
                   sketch_match(job->sketch, (struct item_list){items, count}, fault);
        if (!RESERVE(items, capacity, count + 1))
            return fail_memory(fault);
        items[count] = ground_set_find(set, id);
    }
}

static bool check_method(const struct job_facts *facts, const struct solve_request *request,
                         struct fault *fault)
{
    struct field privacy = field_member(&facts->root, "privacy");
    struct field algorithm = field_member(&facts->root, "algorithm");
    if (privacy.value)
        return field_fail(
            &privacy, fault,
            "A job on a sketch is free, because the sketch was paid for. Leave out `privacy`; or leave out "
            "`sketch`, to pay for a job on the agents.");
    return request->algorithm == ALGORITHM_AUTO || field_fail(&algorithm, fault, NO_ALGORITHM_ON_SKETCHES);
}

bool stored_sketch_open(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    if (!check_method(facts, &job->request, fault) || !unpack(facts->ground_set, facts->sketch, job, fault) ||
        !sketch_divide(job->sketch, &job->request.division, fault) ||
        !sketch_check_job(job->sketch, &job->request, &job->quote, fault))
        return false;
    job->work = job->quote.work / SKETCH_AS_AGENTS;
    struct sketch_warnings warnings = {0};
    sketch_warn(job->sketch, &job->request.objective, &warnings);
    for (size_t at = 0; at < warnings.count; at++)
        if (!job_warn(job, fault, "%s", warnings.text[at]))
            return false;
    return true;
}
