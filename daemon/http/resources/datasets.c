#include "http/resources/common.h"

#include "data/removal.h"
#include "data/uploads.h"

static json_t *periods_json(const struct periods *periods)
{
    json_t *answer = json_object();
    for (const struct period *period = periods->each; period && period < periods->each + periods->count;
         period++) {
        json_t *balance = json_object();
        set_member(&balance, "spent", answer_amount(period->spent));
        set_member(&balance, "remaining", answer_amount(period->remaining));
        set_member(&balance, "available", answer_amount(period->available));
        set_member(&answer, period->name, balance);
    }
    return answer;
}

static json_t *dataset_json(const struct stored_dataset *dataset, struct fault *fault)
{
    AUTO(declaration_release) struct declaration declaration = {0};
    if (!declaration_parse(span_of(dataset->declaration), &declaration, fault))
        return NULL;
    json_auto_t *declared = declaration_json(&declaration);
    json_t *answer = json_pack("{ss}", "name", dataset->name);
    if (json_object_update(answer, declared) != 0) {
        json_decref(answer);
        answer = NULL;
    }
    if (!dataset->is_public) {
        set_member(&answer, "budget", answer_amount(dataset->budget));
        set_member(&answer, "spent", answer_amount(dataset->spent));
        set_member(&answer, "remaining", answer_amount(dataset->remaining));
        set_member(&answer, "available", answer_amount(dataset->available));
    }
    if (dataset->restored_from)
        set_member(&answer, "restored_from", time_json(dataset->restored_from));
    if (dataset->per_period)
        set_member(&answer, "periods", periods_json(&dataset->periods));
    if (!answer)
        (void)fail_memory(fault);
    return answer;
}

static bool reply_dataset(struct call *call, unsigned status, const struct stored_dataset *dataset,
                          struct fault *fault)
{
    json_t *answer = dataset_json(dataset, fault);
    return answer && reply_json(call, status, answer, fault);
}

static bool add_dataset(void *call, const struct stored_dataset *dataset, struct fault *fault)
{
    json_t *entry = dataset_json(dataset, fault);
    return entry && page_add(call, entry, fault);
}

bool list_datasets(struct call *call, struct fault *fault)
{
    return store_list_datasets(call->service->store, &call->caller, call_page(call), add_dataset, call,
                               fault) &&
           reply_page(call, "datasets", fault);
}

bool declare_dataset(struct call *call, struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    bool created = false;
    return catalogue_declare(call->service->catalogue, &call->caller, call->name, call_body(call), &dataset,
                             &created, fault) &&
           reply_dataset(call, created ? 201 : 200, &dataset, fault);
}

bool show_dataset(struct call *call, struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    json_auto_t *plan = NULL;
    if (!store_read_dataset(call->service->store, &call->caller, call->name, &dataset, fault) ||
        (call->caller.role == ROLE_OWNER &&
         !upload_last_plan(call->service->store, dataset.id, &plan, fault)))
        return false;
    json_t *answer = dataset_json(&dataset, fault);
    if (answer && plan)
        set_member(&answer, "plan", json_incref(plan));
    return (answer || plan) && reply_json(call, 200, answer, fault);
}

static bool expire_and_show(struct call *call, struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    if (!store_read_dataset(call->service->store, &call->caller, call->name, &dataset, fault) ||
        !removal_of_expired(call->service->catalogue, &dataset, fault))
        return fail(
            fault, fault->code,
            "The change is stored, but the rows that are older than `keep_days` are not yet erased. %s "
            "The daemon tries again every minute.",
            fault->detail);
    return reply_dataset(call, 200, &dataset, fault);
}

bool change_dataset(struct call *call, struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(declaration_release) struct declaration changed = {0};
    if (!catalogue_change(call->service->catalogue, &call->caller, call->name, call_body(call), &dataset,
                          fault) ||
        !declaration_parse(span_of(dataset.declaration), &changed, fault))
        return false;
    return changed.keep_days ? call_move(call, LANE_FILE, expire_and_show)
                             : reply_dataset(call, 200, &dataset, fault);
}

bool delete_dataset(struct call *call, struct fault *fault)
{
    return catalogue_delete(call->service->catalogue, &call->caller, call->name, fault) &&
           reply_static(call, 204, NULL, span_of(""));
}
