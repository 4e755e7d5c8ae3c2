#include "data/removal.h"

#include "base/memory.h"
#include "store/erasure.h"
#include "store/rows.h"
#include "text/id.h"

#include <stdlib.h>

enum {
    JOB_PATIENCE_SECONDS = 10
};

#define DAY_MILLISECONDS INT64_C(86400000)

/* Follows every commit, also one that matched no row, so that no job's speed tells the two apart. */
static void revoke_rows(struct catalogue *catalogue, const struct stored_dataset *dataset)
{
    cache_revoke(catalogue_rows(catalogue, dataset->is_public), dataset->name);
    if (catalogue->rows_erased)
        catalogue->rows_erased(catalogue->cancelled_context, dataset->id);
}

static bool finish(struct catalogue *catalogue, const struct stored_dataset *dataset, struct fault *fault)
{
    struct store *store = catalogue->store;
    if (!(store_owes_erasure(store) ? store_erase(store, fault) : store_erase_in(store, dataset->id, fault)))
        return fail(
            fault, fault->code,
            "The rows are out of the dataset, but not yet erased from the disk. %s Repeat this request "
            "to finish.",
            fault->detail);
    return cache_await_revoked(catalogue_rows(catalogue, dataset->is_public), dataset->name,
                               JOB_PATIENCE_SECONDS) ||
           fail(fault, ERROR_BUSY,
                "The rows are out of the dataset and erased from the disk, but a job that began before still "
                "has them in memory. Repeat this request to learn when it has ended.");
}

bool removal_finish(struct catalogue *catalogue, const struct stored_dataset *dataset, struct fault *fault)
{
    revoke_rows(catalogue, dataset);
    return finish(catalogue, dataset, fault);
}

bool removal_of_upload(struct catalogue *catalogue, const struct caller *caller, const char *name,
                       int64_t number, struct fault *fault)
{
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    if (!store_read_dataset(catalogue->store, caller, name, &dataset, fault))
        return false;
    if (store_remove_upload(catalogue->store, caller, dataset.id, number, fault))
        return removal_finish(catalogue, &dataset, fault);
    if (fault->code != ERROR_NOT_FOUND || number < 1 || number > dataset.uploads)
        return false;

    /* It was removed before. That is "not found" only if nothing of it was left to finish. */
    bool unfinished = store_owes_erasure(catalogue->store) ||
                      !cache_await_revoked(catalogue_rows(catalogue, dataset.is_public), name, 0);
    return finish(catalogue, &dataset, fault) && unfinished;
}

bool removal_of_expired(struct catalogue *catalogue, const struct stored_dataset *dataset,
                        struct fault *fault)
{
    AUTO(declaration_release) struct declaration declaration = {0};
    if (!declaration_parse(span_of(dataset->declaration), &declaration, fault))
        return false;
    bool removed = false;
    int64_t oldest = store_now() - (int64_t)declaration.keep_days * DAY_MILLISECONDS;
    if (declaration.keep_days &&
        !store_remove_uploads_before(catalogue->store, dataset->id, oldest, &removed, fault))
        return false;
    if (!removed)
        return true;
    revoke_rows(catalogue, dataset);
    return store_erase_in(catalogue->store, dataset->id, fault);
}

/* The ids of a request. `named` has each distinct one as it was written, in the order of `agents`. */
struct erasure_request {
    struct erasure erasure;
    json_t *named;
};

static void erasure_request_release(struct erasure_request *request)
{
    id_table_release(&request->erasure.agents);
    free(request->erasure.found);
    json_decref(request->named);
}

static bool read_id(const struct field *field, const unsigned char *key, struct erasure_request *request,
                    struct fault *fault)
{
    AUTO(buffer_release) struct buffer scratch = {0};
    struct span id = {0};
    if (!id_from_json(field->value, &scratch, &id))
        return fail_memory(fault);
    if (id.length == 0)
        return field_refuse(field, "an id from the agent column, as a text that is not empty", fault);
    uint32_t number = id_table_add(&request->erasure.agents, id_hash_of(key, id));
    return (number != NO_ID &&
            (number < json_array_size(request->named) ||
             json_array_append_new(request->named, json_stringn(id.bytes, id.length)) == 0)) ||
           fail_memory(fault);
}

static bool read_ids(struct span text, const unsigned char *key, struct erasure_request *request,
                     struct fault *fault)
{
    AUTO(body_release) struct body body = {0};
    if (!body_read(text, &ERASURE_REQUEST_SCHEMA, &body, fault))
        return false;
    struct field root = field_root(&body);
    struct field agents = field_member(&root, "agents");
    size_t count = json_array_size(agents.value);
    request->named = json_array();
    request->erasure.found = NEW_ARRAY(bool, count);
    if (!request->named || !request->erasure.found)
        return fail_memory(fault);
    for (size_t at = 0; at < count; at++) {
        struct field element = field_element(&agents, at);
        if (!read_id(&element, key, request, fault))
            return false;
    }
    return true;
}

static bool check_erasable(const struct stored_dataset *dataset, struct row_extent extent,
                           struct fault *fault)
{
    AUTO(declaration_release) struct declaration declaration = {0};
    if (!declaration_parse(span_of(dataset->declaration), &declaration, fault))
        return false;
    if (!dataset->is_public && declaration.neighbours == NEIGHBOURS_REPLACE)
        return fail(
            fault, ERROR_CONFLICT,
            "%s is declared with `\"neighbours\": \"replace\"`, so its number of people is public, and "
            "analysts could tell that somebody was erased. If that is acceptable, remove the uploads "
            "that hold the person, and send them again without that person's rows.",
            dataset->name);
    return extent.named_rows > 0 || extent.rows == 0 ||
           fail(fault, ERROR_CONFLICT,
                "No upload to %s had a column of people's ids, so nobody can be found by an id. Remove the "
                "uploads "
                "that "
                "hold the person, and send them again without that person's rows.",
                dataset->name);
}

static json_t *describe(const struct erasure_request *request, struct row_extent before)
{
    json_auto_t *missing = json_array();
    for (size_t at = 0; at < json_array_size(request->named); at++)
        if (!request->erasure.found[at] &&
            json_array_append(missing, json_array_get(request->named, at)) != 0)
            return NULL;
    return json_pack("{sI sO sI}", "rows", (json_int_t)request->erasure.rows, "not_found", missing,
                     "rows_without_ids", (json_int_t)(before.rows - before.named_rows));
}

json_t *removal_of_agents(struct catalogue *catalogue, const struct caller *caller, const char *name,
                          struct span body, struct fault *fault)
{
    struct store *store = catalogue->store;
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(erasure_request_release) struct erasure_request request = {0};
    struct row_extent extent = {0};
    if (!store_read_dataset(store, caller, name, &dataset, fault) ||
        !read_ids(body, dataset.key, &request, fault) ||
        !store_measure_selection(store, (struct row_selection){.range = {dataset.id, dataset.uploads}},
                                 &extent, fault) ||
        !check_erasable(&dataset, extent, fault) ||
        !store_remove_agents(store, caller, &dataset, &request.erasure, fault))
        return NULL;
    if (!removal_finish(catalogue, &dataset, fault))
        return NULL;
    json_t *answer = describe(&request, extent);
    if (!answer)
        (void)fail_memory(fault);
    return answer;
}
