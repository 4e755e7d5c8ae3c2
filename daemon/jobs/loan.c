/* Finds the ground set of a name, a body or a stored job. */
#include "jobs/runtime.h"

#include "base/json_read.h"
#include "base/memory.h"
#include "store/ground_sets.h"

#include <stdlib.h>

/* With its tables for look-up, an unpacked set takes about this many times its packed size. */
enum {
    UNPACKED_FACTOR = 3
};

struct ground_set_source {
    struct store *store;
    const char *name;
};

static void *load_ground_set(void *context, size_t *bytes, struct fault *fault)
{
    const struct ground_set_source *source = context;
    AUTO(buffer_release) struct buffer packed = {0};
    if (!store_read_ground_set(source->store, source->name, &packed, fault))
        return NULL;
    *bytes = packed.length * UNPACKED_FACTOR;
    return ground_set_unpack((struct span){packed.bytes, packed.length}, fault);
}

bool jobs_borrow_ground_set(struct jobs *jobs, const char *name, struct item_loan *loan, struct fault *fault)
{
    struct ground_set_source source = {jobs->store, name};
    *loan = (struct item_loan){.cached = cache_hold(&jobs->ground_sets, (struct cache_key){.name = name},
                                                    load_ground_set, &source, fault)};
    if (!loan->cached)
        return false;
    loan->set = cache_value(loan->cached);
    loan->count = ground_set_count(loan->set);
    return true;
}

bool borrow_items_of(struct jobs *jobs, const struct job_body *body, struct item_loan *loan,
                     struct fault *fault)
{
    if (body->ground_set)
        return jobs_borrow_ground_set(jobs, body->ground_set, loan, fault) ||
               fail_at(fault, fault->code, fault->code == ERROR_NOT_FOUND ? "/ground_set" : NULL, "%s",
                       fault->detail);
    *loan = (struct item_loan){.owned = job_body_ground_set(body, fault)};
    if (!loan->owned)
        return false;
    loan->set = loan->owned;
    loan->count = ground_set_count(loan->set);
    return true;
}

bool restore_body(struct jobs *jobs, const struct stored_job *job, struct job_body *body, struct fault *fault)
{
    AUTO(buffer_release) struct buffer text = {0};
    enum job_purpose purpose = job->is_rehearsal ? PURPOSE_REHEARSAL : PURPOSE_SELECTION;
    return store_read_job_body(jobs->store, job->id, &text, fault) &&
           job_body_parse((struct span){text.bytes, text.length}, purpose, body, fault);
}

static bool find_selected(const char *answer, struct item_loan *loan, struct fault *fault)
{
    json_error_t error;
    bool out_of_memory = false;
    json_auto_t *ids = json_read(span_of(answer), &error, &out_of_memory);
    if (!ids && !out_of_memory)
        return fail(fault, ERROR_STORAGE, "The job's stored answer is damaged.");
    loan->count = json_array_size(ids);
    loan->items = ids ? NEW_ARRAY(uint32_t, loan->count) : NULL;
    if (!loan->items)
        return fail_memory(fault);
    for (size_t at = 0; at < loan->count; at++) {
        const json_t *id = json_array_get(ids, at);
        loan->items[at] =
            ground_set_find(loan->set, (struct span){json_string_value(id), json_string_length(id)});
        if (loan->items[at] == NO_NAME)
            return fail(fault, ERROR_STORAGE,
                        "The job's answer names an item that its ground set does not have.");
    }
    return true;
}

bool jobs_borrow_selection(struct jobs *jobs, const struct stored_job *job, struct item_loan *loan,
                           struct fault *fault)
{
    *loan = (struct item_loan){0};
    if (job->is_rehearsal)
        return fail(fault, ERROR_INVALID, "A rehearsal selects no items. Ask for it without `format`.");
    if (job->state != JOB_DONE)
        return fail(fault, ERROR_CONFLICT, "The job is %s, and only a job that is done has items.%s",
                    JOB_STATE_NAMES[job->state],
                    job_has_ended(job->state) ? "" : " Wait for it with `wait`.");
    AUTO(job_body_release) struct job_body body = {.ground_set = job->ground_set[0] ? job->ground_set : NULL};
    if ((body.ground_set || restore_body(jobs, job, &body, fault)) &&
        borrow_items_of(jobs, &body, loan, fault) && find_selected(job->answer, loan, fault))
        return true;
    item_loan_release(loan);
    return false;
}

void item_loan_release(struct item_loan *loan)
{
    cache_let_go(loan->cached);
    if (loan->owned)
        ground_set_free(loan->owned);
    free(loan->items);
    *loan = (struct item_loan){0};
}
