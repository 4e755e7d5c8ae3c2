#include "request/items.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "request/attribute.h"
#include "text/id.h"

#include <stdlib.h>

static bool refuse_unknown(const struct field *field, const struct ground_set *set, struct span id,
                           struct fault *fault)
{
    uint32_t label = ground_set_label(set);
    struct nearest nearest = {.typed = id};
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        if (label != NO_NAME && id.length > 0 && span_equal(ground_set_attribute(set, label, item), id))
            return field_fail(field, fault,
                              "`%s` is %s, which is an item's %s and not its id. Write <<%.*s>>.",
                              field_label(field).text, phrase_quoting(id).text,
                              phrase_quoting(span_of(ground_set_attribute_name(set, label))).text,
                              (int)ground_set_id(set, item).length, ground_set_id(set, item).bytes);
        nearest_offer(&nearest, ground_set_id(set, item));
    }
    return field_fail(
        field, fault, "`%s` is %s, but the ground set has no item with that id. Did you mean <<%.*s>>?",
        field_label(field).text, phrase_quoting(id).text, (int)nearest.best.length, nearest.best.bytes);
}

static bool read_item(const struct field *field, const struct ground_set *set, struct buffer *scratch,
                      uint32_t *item, struct fault *fault)
{
    struct span id = {0};
    if (!id_from_json(field->value, scratch, &id))
        return fail_memory(fault);
    *item = ground_set_find(set, id);
    return *item != NO_NAME || refuse_unknown(field, set, id, fault);
}

bool items_read(const struct field *list, const struct ground_set *set, struct item_list *items,
                struct fault *fault)
{
    *items = (struct item_list){0};
    if (json_is_object(list->value)) {
        AUTO(attribute_index_release) struct attribute_index index = {.set = set};
        struct field where = field_member(list, "where");
        return attribute_select(&index, &where, items, fault);
    }
    size_t count = json_array_size(list->value);
    uint32_t *numbers = NEW_ARRAY(uint32_t, count);
    if (!numbers)
        return fail_memory(fault);
    *items = (struct item_list){numbers, count};

    AUTO(buffer_release) struct buffer scratch = {0};
    for (size_t i = 0; i < count; i++) {
        struct field element = field_element(list, i);
        if (!read_item(&element, set, &scratch, &numbers[i], fault))
            return false;
    }
    return true;
}

static int compare_items(const void *one, const void *other)
{
    uint32_t first = *(const uint32_t *)one;
    uint32_t second = *(const uint32_t *)other;
    return (first > second) - (first < second);
}

void items_make_distinct(struct item_list *items)
{
    uint32_t *numbers = (uint32_t *)items->items;
    qsort(numbers, items->count, sizeof *numbers, compare_items);
    size_t kept = 0;
    for (size_t i = 0; i < items->count; i++)
        if (kept == 0 || numbers[i] != numbers[kept - 1])
            numbers[kept++] = numbers[i];
    items->count = kept;
}

bool items_hold(struct item_list items, uint32_t item)
{
    return items.count > 0 && bsearch(&item, items.items, items.count, sizeof item, compare_items);
}

bool items_unite(struct item_list one, struct item_list other, struct item_list *both)
{
    uint32_t *numbers = NEW_ARRAY(uint32_t, one.count + other.count);
    *both = (struct item_list){numbers, numbers ? one.count + other.count : 0};
    for (size_t at = 0; at < both->count; at++)
        numbers[at] = at < one.count ? one.items[at] : other.items[at - one.count];
    if (numbers)
        items_make_distinct(both);
    return numbers != NULL;
}

void items_release(struct item_list *items)
{
    free((void *)items->items);
    *items = (struct item_list){0};
}
