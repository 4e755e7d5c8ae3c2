#include "data/item_view.h"

#include "base/json_read.h"
#include "base/memory.h"
#include "ingest/reader.h"

#include <stdlib.h>

bool item_view_open(struct catalogue *catalogue, const char *name, struct item_view *view,
                    struct fault *fault)
{
    struct public_file file = {FILE_GROUND_SET, .name = name};
    *view = (struct item_view){.cached = catalogue_hold(catalogue, &file, fault)};
    view->generation = file.version;
    if (!view->cached)
        return false;
    view->set = cache_value(view->cached);
    view->count = ground_set_count(view->set);
    return true;
}

static json_t *read_stored(const char *text, struct fault *fault)
{
    json_error_t error;
    bool out_of_memory = false;
    json_t *stored = json_read(span_of(text), &error, &out_of_memory);
    if (!stored)
        (void)(out_of_memory ? fail_memory(fault)
                             : fail(fault, ERROR_STORAGE, "The job's stored answer is damaged."));
    return stored;
}

static bool note(json_t *notes, const char *column, const char *id, json_t *value)
{
    return (json_object_get(notes, column) || json_object_set_new(notes, column, json_object()) == 0) &&
           json_object_set(json_object_get(notes, column), id, value) == 0;
}

/* Takes `value`. */
static bool note_each(json_t *notes, const char *column, const json_t *ids, json_t *value)
{
    json_auto_t *owned = value;
    for (size_t at = 0; at < json_array_size(ids); at++)
        if (!note(notes, column, json_string_value(json_array_get(ids, at)), owned))
            return false;
    return true;
}

static bool list_items(json_t *answer, json_t *details, json_t *ids, json_t *notes)
{
    static const char *const CHANGES[] = {"new", "closed", "kept"};
    json_t *changes = json_object_get(details, "changes"), *phases = json_object_get(details, "phases");
    json_t *selected = json_is_array(answer) ? answer : json_object_get(details, "selected");
    bool ok = changes || json_array_extend(ids, selected) == 0;
    for (size_t at = 0; ok && changes && at < COUNT_OF(CHANGES); at++)
        ok = json_array_extend(ids, json_object_get(changes, CHANGES[at])) == 0 &&
             note_each(notes, "plan_status", json_object_get(changes, CHANGES[at]), json_string(CHANGES[at]));
    for (size_t at = 0; ok && at < json_array_size(phases); at++)
        ok = note_each(notes, "plan_phase", json_array_get(phases, at), json_integer((json_int_t)at + 1));
    json_t *parts = json_object_get(answer, "parts"),
           *estimates = json_object_get(details, "estimated_loads");
    for (size_t at = 0; ok && at < json_array_size(selected); at++) {
        const char *id = json_string_value(json_array_get(selected, at));
        json_t *load = estimates ? json_object_get(estimates, id)
                                 : json_object_get(json_object_get(parts, id), "agents");
        ok = !load || note(notes, estimates ? "plan_estimated_load" : "plan_load", id, load);
    }
    return ok;
}

bool item_view_select(struct item_view *view, const char *answer, const char *details, struct fault *fault)
{
    json_auto_t *first = read_stored(answer, fault);
    json_auto_t *rest = first ? read_stored(details ? details : "{}", fault) : NULL;
    if (!rest)
        return false;
    json_auto_t *ids = json_array();
    view->notes = json_object();
    if (!ids || !view->notes || !list_items(first, rest, ids, view->notes))
        return fail_memory(fault);
    view->count = json_array_size(ids);
    if (!view->set) {
        /* A ground set is never empty, so an empty answer gets an item that it then does not select. */
        if (view->count == 0 && json_array_append_new(ids, json_string("none")) != 0)
            return fail_memory(fault);
        view->set = view->owned = read_inline_ground_set(ids, "", fault);
        if (!view->set)
            return false;
    }
    view->items = NEW_ARRAY(uint32_t, view->count);
    if (!view->items)
        return fail_memory(fault);
    for (size_t at = 0; at < view->count; at++) {
        const json_t *id = json_array_get(ids, at);
        view->items[at] =
            ground_set_find(view->set, (struct span){json_string_value(id), json_string_length(id)});
        if (view->items[at] == NO_NAME)
            return fail(fault, ERROR_STORAGE,
                        "The job's answer names an item that its ground set does not have.");
    }
    return true;
}

void item_view_release(struct item_view *view)
{
    cache_release(view->cached);
    if (view->owned)
        ground_set_free(view->owned);
    free(view->items);
    json_decref(view->notes);
    *view = (struct item_view){0};
}
