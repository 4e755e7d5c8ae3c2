#include "http/resources/common.h"

#include "base/json_read.h"
#include "data/job_periods.h"
#include "http/resources/job_view.h"
#include "request/statement.h"
#include "store/erasure.h"
#include "store/statement.h"

#include <string.h>

static json_t *units_json(struct amount amount)
{
    return json_pack("{sI sI}", "epsilon", (json_int_t)amount.epsilon, "delta", (json_int_t)amount.delta);
}

/* Turns each epsilon and delta from the ledger's units, which the words need, into its exact decimal. */
static bool write_decimals(json_t *value)
{
    size_t at;
    const char *key;
    json_t *member;
    json_array_foreach (value, at, member)
        if (!write_decimals(member))
            return false;
    json_object_foreach (value, key, member) {
        json_t *(*decimal)(int64_t) = strcmp(key, "epsilon") == 0 ? answer_epsilon
                                      : strcmp(key, "delta") == 0 ? answer_delta
                                                                  : NULL;
        if (decimal && json_is_integer(member)
                ? json_object_set_new(value, key, decimal(json_integer_value(member))) != 0
                : !write_decimals(member))
            return false;
    }
    return true;
}

static void add_balance(json_t **facts, const struct stored_dataset *dataset, bool per_period)
{
    set_member(facts, "budget", units_json(dataset->budget));
    set_member(facts, "spent", units_json(dataset->spent));
    set_member(facts, "remaining", units_json(dataset->remaining));
    if (dataset->restored_from)
        set_member(facts, "restored_from", time_json(dataset->restored_from));
    if (!per_period)
        return;
    json_t *periods = json_object();
    for (size_t at = 0; at < dataset->periods.count; at++) {
        const struct period *period = &dataset->periods.each[at];
        set_member(&periods, period->name,
                   json_pack("{so so}", "spent", units_json(period->spent), "remaining",
                             units_json(period->remaining)));
    }
    set_member(facts, "periods", periods);
}

/* Puts each job in the place of its id. */
static bool describe_jobs(const struct call *call, json_t *list, struct fault *fault)
{
    for (size_t at = 0; at < json_array_size(list); at++) {
        AUTO(stored_job_release) struct stored_job job = {0};
        json_auto_t *words = NULL;
        if (!jobs_read(call->service->jobs, &call->caller, json_string_value(json_array_get(list, at)), &job,
                       fault) ||
            (job.objective && !(words = job_words(call->service->store, &job, fault))))
            return false;
        json_t *entry = json_pack(
            "{ss ss ss ss so so sO* ss* ss*}", "id", job.id, "purpose", job.purpose, "state",
            JOB_STATE_NAMES[job.state], "by", job.by, "created_at", time_json(job.created_at), "charged",
            units_json(job.charged), "goal", json_object_get(words, "goal"), "ground_set",
            job.ground_set[0] ? job.ground_set : NULL, "label", job.label[0] ? job.label : NULL);
        if (job.periods)
            set_member(&entry, "periods", job_periods_json(job.periods));
        if (json_array_set_new(list, at, entry) != 0)
            return fail_memory(fault);
    }
    return true;
}

bool show_statement(struct call *call, struct fault *fault)
{
    struct store *store = call->service->store;
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(declaration_release) struct declaration declaration = {0};
    AUTO(buffer_release) struct buffer text = {0};
    if (!store_read_statement(store, call->name, &dataset, &text, fault) ||
        !declaration_parse(span_of(dataset.declaration), &declaration, fault))
        return false;
    json_auto_t *facts =
        json_read((struct span){text.bytes, text.length}, &(json_error_t){0}, &(bool){false});
    set_member(&facts, "dataset", json_string(call->name));
    set_member(&facts, "at", time_json(store_now()));
    set_member(&facts, "public", json_boolean(declaration.is_public));
    set_member(&facts, "erasure_pending", json_boolean(store_owes_erasure(store)));
    if (declaration.is_public)
        json_object_del(facts, "loss");
    else
        add_balance(&facts, &dataset, declaration.budget_per_period);
    if (!describe_jobs(call, json_object_get(facts, "latest_jobs"), fault))
        return false;
    set_member(&facts, "sections", statement_sections(facts, &declaration));
    return reply_json(call, 200, write_decimals(facts) ? json_incref(facts) : NULL, fault);
}
