#include "http/resources/common.h"

#include "data/intake.h"
#include "data/removal.h"
#include "data/uploads.h"
#include "store/upload_records.h"

bool finish_upload(struct call *call, struct fault *fault)
{
    bool created = false;
    json_t *answer = intake_finish(call->intake, &created, fault);
    return answer && reply_json(call, created ? 201 : 200, answer, fault);
}

bool list_uploads(struct call *call, struct fault *fault)
{
    struct store *store = call->service->store;
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    return store_read_dataset(store, &call->caller, call->name, &dataset, fault) &&
           store_list_uploads(store, dataset.id, call_page(call), fault) &&
           reply_page(call, "uploads", fault);
}

bool label_upload(struct call *call, struct fault *fault)
{
    struct store *store = call->service->store;
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(body_release) struct body body = {0};
    AUTO(buffer_release) struct buffer upload = {0};
    if (!store_read_dataset(store, &call->caller, call->name, &dataset, fault) ||
        !body_read(call_body(call), &UPLOAD_PATCH_SCHEMA, &body, fault))
        return false;
    struct field root = field_root(&body);
    const char *label = field_text(&root, "label");
    return (!label || upload_label_check(span_of(label), "/label", fault)) &&
           store_label_upload(store, &call->caller, dataset.id, upload_id_number(call->part), label, &upload,
                              fault) &&
           reply_json(call, 200, answer_verbatim((struct span){upload.bytes, upload.length}), fault);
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
