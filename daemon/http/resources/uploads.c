#include "http/resources/common.h"

#include "data/intake.h"
#include "data/removal.h"
#include "data/uploads.h"
#include "http/routes.h"
#include "store/upload_records.h"

typedef struct intake *intake_opener(struct catalogue *catalogue, const struct intake_request *request,
                                     struct fault *fault);

static bool open_upload(struct call *call, intake_opener *open, struct fault *fault)
{
    const struct target *target = &call->target;
    struct intake_parameter parameters[TARGET_MOST_PARAMETERS];
    for (size_t at = 0; at < target->parameter_count; at++)
        parameters[at] = (struct intake_parameter){target->parameters[at].name, target->parameters[at].value};
    struct intake_request request = {
        .caller = &call->caller,
        .name = call->name,
        .gzip = call->gzip,
        .parameters = parameters,
        .parameter_count = target->parameter_count,
    };
    call->intake = open(call->service->catalogue, &request, fault);
    return call->intake != NULL;
}

bool open_agents(struct call *call, struct fault *fault)
{
    return open_upload(call, intake_open_agents, fault);
}

bool open_ground_set(struct call *call, struct fault *fault)
{
    return open_upload(call, intake_open_ground_set, fault);
}

bool open_network(struct call *call, struct fault *fault)
{
    return check_query(call, fault) && open_upload(call, intake_open_network, fault);
}

bool finish_upload(struct call *call, struct fault *fault)
{
    bool created = false;
    json_t *answer = intake_finish(call->intake, &created, fault);
    return answer && reply_json(call, created ? 201 : 200, answer, fault);
}

static json_t *upload_json(const struct stored_upload *upload)
{
    json_t *answer = json_object();
    set_member(&answer, "id", upload_id_json(upload->number));
    set_member(&answer, "at", time_json(upload->at));
    set_member(&answer, "rows", json_integer((json_int_t)upload->rows));
    if (upload->people != upload->rows)
        set_member(&answer, "count", json_integer((json_int_t)upload->people));
    set_member(&answer, "label", upload->label ? json_string(upload->label) : json_null());
    set_member(&answer, "period", upload->period ? json_string(upload->period) : json_null());
    if (upload->plan)
        set_member(&answer, "plan", json_loads(upload->plan, 0, NULL));
    return answer;
}

static bool add_upload(void *listing, const struct stored_upload *upload, struct fault *fault)
{
    return listing_add(listing, upload_json(upload), fault);
}

bool list_uploads(struct call *call, struct fault *fault)
{
    struct store *store = call->service->store;
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(listing_release) struct listing listing = {0};
    return listing_open(&listing, call, fault) &&
           store_read_dataset(store, &call->caller, call->name, &dataset, fault) &&
           store_list_uploads(store, dataset.id, &listing.page, add_upload, &listing, fault) &&
           listing_reply(&listing, "uploads", fault);
}

/* `label` is NULL if the body clears it. */
static bool read_label(const struct body *body, const char **label, struct fault *fault)
{
    struct field root = field_root(body);
    *label = field_text(&root, "label");
    return !*label || upload_label_check(span_of(*label), "/label", fault);
}

static bool keep_upload(void *answer, const struct stored_upload *upload, struct fault *fault)
{
    *(json_t **)answer = upload_json(upload);
    return *(json_t **)answer || fail_memory(fault);
}

bool label_upload(struct call *call, struct fault *fault)
{
    struct store *store = call->service->store;
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(body_release) struct body body = {0};
    json_auto_t *answer = NULL;
    const char *label = NULL;
    return store_read_dataset(store, &call->caller, call->name, &dataset, fault) &&
           body_read(call_body(call), &UPLOAD_PATCH_SCHEMA, &body, fault) &&
           read_label(&body, &label, fault) &&
           store_label_upload(store, &call->caller, dataset.id, upload_id_number(call->part), label,
                              keep_upload, &answer, fault) &&
           reply_json(call, 200, json_incref(answer), fault);
}

bool remove_upload(struct call *call, struct fault *fault)
{
    return removal_of_upload(call->service->catalogue, &call->caller, call->name,
                             upload_id_number(call->part), fault) &&
           reply_static(call, 204, NULL, span_of(""));
}

bool erase_agents(struct call *call, struct fault *fault)
{
    json_t *answer =
        removal_of_agents(call->service->catalogue, &call->caller, call->name, call_body(call), fault);
    return answer && reply_json(call, 200, answer, fault);
}
