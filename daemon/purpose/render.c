#include "purpose/render.h"

#include "request/answer.h"
#include "request/items.h"

bool render(json_t *value, char **text, struct fault *fault)
{
    struct buffer written = {0};
    if (!answer_write(value, &written))
        buffer_release(&written);
    json_decref(value);
    *text = written.bytes;
    return *text || fail_memory(fault);
}

json_t *render_ids(const struct ground_set *set, struct item_list items)
{
    json_auto_t *ids = json_array();
    for (size_t at = 0; at < items.count; at++) {
        struct span id = ground_set_id(set, items.items[at]);
        if (json_array_append_new(ids, json_stringn(id.bytes, id.length)) != 0)
            return NULL;
    }
    return json_incref(ids);
}

/* Those of `items` that `other` holds, or those that it does not. */
static json_t *render_some(const struct ground_set *set, struct item_list items, struct item_list other,
                           bool held)
{
    uint32_t some[LIMIT_RANK];
    size_t count = 0;
    for (size_t at = 0; at < items.count; at++)
        if (items_hold(other, items.items[at]) == held)
            some[count++] = items.items[at];
    return render_ids(set, (struct item_list){some, count});
}

bool render_changes(const struct job_run *run, struct item_list set, json_t *details)
{
    struct item_list today = run->job->baseline;
    return !today.items ||
           json_object_set_new(details, "changes",
                               json_pack("{so so so}", "new", render_some(run->items, set, today, false),
                                         "kept", render_some(run->items, set, today, true), "closed",
                                         render_some(run->items, today, set, false))) == 0;
}

json_t *render_details(const struct checked_job *job, const char *warning)
{
    json_auto_t *warnings = job->warnings ? json_copy(job->warnings) : json_array();
    if (!warnings || (warning && json_array_append_new(warnings, json_string(warning)) != 0))
        return NULL;
    json_auto_t *details = json_object();
    return json_array_size(warnings) == 0 || json_object_set(details, "warnings", warnings) == 0
               ? json_incref(details)
               : NULL;
}

const char *nothing_served(enum dataset_kind kind, const struct agents *agents)
{
    if (agents->count == 0)
        return agents->is_filtered ? "Nothing is served: no row is in these groups."
                                   : "Nothing is served: the dataset has no rows. Upload them first.";
    if (kind == KIND_POINTS)
        return "Nothing is served: nobody is within the scale or radius of a chosen item. Check that the "
               "items and the people are of the same region, that latitude and longitude are not swapped, "
               "and the unit of "
               "the distance.";
    return "Nothing is served: nobody gains from a chosen item. Check that the dataset names the items by "
           "the ground set's ids; a dry run of the upload against the ground set counts the rows that name "
           "none.";
}
