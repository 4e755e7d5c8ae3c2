#include "http/resources/common.h"

#include "data/item_view.h"
#include "items/writer.h"

bool list_ground_sets(struct call *call, struct fault *fault)
{
    return store_list_files(call->service->store, FILE_GROUND_SET, call_page(call), fault) &&
           reply_page(call, "ground_sets", fault);
}

static bool add_budgets(json_t *opening, const struct budgets *budgets)
{
    json_auto_t *list = json_array();
    for (size_t at = 0; at < budgets->count; at++) {
        const struct budget *budget = &budgets->list[at];
        json_t *entry =
            budget->per[0] ? json_pack("{ss ss}", "per", budget->per, "value", budget->group) : json_object();
        set_member(&entry, "limit", answer_money(budget->millionths));
        if (json_array_append_new(list, entry) != 0)
            return false;
    }
    return (budgets->count == 0 || json_object_set(opening, "budgets", list) == 0) &&
           (!budgets->rule[0] || json_object_set_new(opening, "rule", json_string(budgets->rule)) == 0);
}

/* All but the elements, and without the closing brace. */
static bool write_opening(const char *name, const struct item_view *view, struct buffer *out)
{
    json_auto_t *opening = json_pack("{ss sI}", "name", name, "items", (json_int_t)view->count);
    json_auto_t *no_items = write_items_json((struct item_table){.set = view->set});
    if (json_object_update(opening, no_items) != 0 || json_object_del(opening, "elements") != 0 ||
        !add_budgets(opening, ground_set_budgets(view->set)) || !answer_write(opening, out))
        return false;
    out->length--;
    return true;
}

/* An item at a time, since a tree of them all would take ten times the memory of their text. */
static bool write_elements(const struct item_view *view, struct buffer *out)
{
    for (uint32_t item = 0; item < view->count; item++) {
        json_auto_t *element = write_item_json(view->set, item);
        if ((item > 0 && !buffer_append(out, ",", 1)) || !answer_write(element, out))
            return false;
    }
    return true;
}

bool show_ground_set(struct call *call, struct fault *fault)
{
    AUTO(item_view_release) struct item_view view = {0};
    struct buffer *out = &call->reply.written;
    if (!item_view_open(call->service->catalogue, call->name, &view, fault))
        return false;
    if (!write_opening(call->name, &view, out) || !buffer_print(out, ",\"elements\":[") ||
        !write_elements(&view, out) || !buffer_print(out, "]}\n"))
        return fail_memory(fault);
    return reply_written(call, 200, "application/json");
}

bool delete_ground_set(struct call *call, struct fault *fault)
{
    return store_delete_file(call->service->store, &call->caller, FILE_GROUND_SET, call->name, fault) &&
           reply_static(call, 204, NULL, span_of(""));
}
