#include "http/resources/job_view.h"

#include "base/json_read.h"
#include "data/job_periods.h"
#include "http/resources/common.h"
#include "request/words.h"
#include "store/datasets.h"

#include <string.h>

enum {
    /* Each reading of a job parses its matroid, and a tree can take 80 times the memory of its text. */
    LONGEST_WORDED_MATROID = 64 << 10
};

/* NULL only when memory runs out, as the daemon wrote the text. */
static json_t *read_stored(const char *text)
{
    return json_read(span_of(text), &(json_error_t){0}, &(bool){false});
}

/* Fails as set_member() does. */
static void set_terms(json_t **object, const struct stored_job *job)
{
    if (job->terms && json_object_update_new(*object, read_stored(job->terms)) != 0) {
        json_decref(*object);
        *object = NULL;
    }
}

static json_t *error_json(const struct stored_job *job)
{
    const struct error_kind *kind = error_kind(job->error);
    return json_pack("{ss ss}", "code", kind->name, "detail",
                     job->error_detail ? job->error_detail : kind->title);
}

/* The details are copied as they were written, so that amounts of money stay exact. */
static json_t *with_details(json_t *answer, const char *details)
{
    if (!details || strcmp(details, "{}") == 0)
        return answer;
    json_auto_t *known = answer;
    AUTO(buffer_release) struct buffer text = {0};
    if (!answer_write(known, &text))
        return NULL;
    text.length--;
    return buffer_print(&text, ",%s", details + 1) ? answer_verbatim((struct span){text.bytes, text.length})
                                                   : NULL;
}

/* A matroid that is too long for a list, or to be parsed at each reading, is told by its rank. */
json_t *job_words(struct store *store, const struct stored_job *job, struct fault *fault)
{
    AUTO(buffer_release) struct buffer text = {0};
    AUTO(declaration_release) struct declaration declaration = {0};
    if (!store_read_declaration(store, job->dataset_id, &text, fault) ||
        !declaration_parse((struct span){text.bytes, text.length}, &declaration, fault))
        return NULL;
    json_t *question = read_stored(job->state == JOB_DONE && job->details ? job->details : "{}");
    set_terms(&question, job);
    bool is_long = job->matroid && strlen(job->matroid) > LONGEST_WORDED_MATROID;
    set_member(&question, "objective", read_stored(job->objective));
    if (purpose_named(job->purpose) != PURPOSE_FIGURE)
        set_member(&question, "matroid",
                   job->matroid && !is_long
                       ? read_stored(job->matroid)
                       : json_pack("{ss sI}", "type", "uniform", "rank", (json_int_t)job->rank));
    const char *unit = json_string_value(json_object_get(question, "network_unit"));
    json_auto_t *words = question ? words_of_question(question, &declaration, unit) : NULL;
    json_decref(question);
    bool whole =
        words && (!is_long || json_array_append_new(json_object_get(words, "limits"),
                                                    json_string("rules that are too long to list")) == 0);
    return whole || fail_memory(fault) ? json_incref(words) : NULL;
}

json_t *job_json(const struct call *call, const struct stored_job *job, struct fault *fault)
{
    json_t *words = job->objective ? job_words(call->service->store, job, fault) : NULL;
    if (job->objective && !words)
        return NULL;
    json_t *answer =
        json_pack("{ss ss ss}", "id", job->id, "state", JOB_STATE_NAMES[job->state], "dataset", job->dataset);
    set_member(&answer, "purpose", json_string(job->purpose));
    set_member(&answer, "ground_set", job->ground_set[0] ? json_string(job->ground_set) : json_null());
    if (job->ground_set_is_deleted)
        set_member(&answer, "ground_set_deleted", json_true());
    if (job->label[0])
        set_member(&answer, "label", json_string(job->label));
    if (job->sketch[0])
        set_member(&answer, "sketch", json_string(job->sketch));
    if (job->rank > 0)
        set_member(&answer, "rank", json_integer(job->rank));
    const char *member = purpose_of(purpose_named(job->purpose))->answer_member;
    if (job->state == JOB_DONE && !member && !job->holds_sketch)
        set_member(&answer, "deleted", json_true());
    if (!member && call->caller.role == ROLE_OWNER)
        set_member(&answer, "last_upload", json_integer(job->uploads));
    if (job->state == JOB_DONE && member)
        set_member(&answer, member, answer_verbatim(span_of(job->answer)));
    if (job->state == JOB_FAILED)
        set_member(&answer, "error", error_json(job));
    if (job->is_stand_in)
        set_member(&answer, "stand_in", json_true());
    if (job->overran)
        set_member(&answer, "overran", json_true());
    if (job->permille >= 0)
        set_member(&answer, "progress", json_real(job->permille / 1000.0));
    if (job->periods)
        set_member(&answer, "periods", job_periods_json(job->periods));
    set_member(&answer, "charged", answer_amount(job->charged));
    set_member(&answer, "algorithm", json_string(job->algorithm));
    if (job->objective)
        set_member(&answer, "objective", answer_verbatim(span_of(job->objective)));
    if (job->matroid)
        set_member(&answer, "matroid", answer_verbatim(span_of(job->matroid)));
    set_terms(&answer, job);
    if (words)
        set_member(&answer, "words", words);
    set_member(&answer, "by", json_string(job->by));
    set_member(&answer, "created_at", time_json(job->created_at));
    if (job->release_at && !job_has_ended(job->state))
        set_member(&answer, "release_at", time_json(job->release_at));
    answer = with_details(answer, job->state == JOB_DONE ? job->details : NULL);
    return answer || fail_memory(fault) ? answer : NULL;
}
