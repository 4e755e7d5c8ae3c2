#include "ingest/typed/entries.h"

#include "base/memory.h"
#include "ingest/cell.h"
#include "text/id.h"

#include <stdlib.h>

bool entries_begin(struct entries *entries, const struct reading *reading, struct fault *fault)
{
    const struct ground_set *set =
        file_use(reading->options.dataset) & (FOR_PLACES | FOR_VECTORS) ? NULL : reading->options.items;
    uint32_t count = set && !entries->ids.ids.count ? ground_set_count(set) : 0;
    struct span twin;
    for (uint32_t item = 0; item < count; item++)
        if (!spellings_note(&entries->ids, ground_set_id(set, item), 0, &twin))
            return fail_memory(fault);
    return true;
}

/* Ids must match exactly, so the rows under another spelling would be lost to their item. */
static bool check_id(struct entries *entries, const struct columns *columns, size_t column, struct span id,
                     struct fault *fault)
{
    const struct ground_set *set = columns->reading->options.items;
    struct span twin;
    if (is_spreadsheet_error(id))
        return fail_row(fault, column_name(columns, column).text,
                        "The item is %s, which a formula leaves when it fails.", excerpt(id).text);
    if (!spellings_note(&entries->ids, id, 1, &twin))
        return fail_memory(fault);
    return !twin.length || (set && ground_set_find(set, id) != NO_NAME) ||
           accepts(columns->reading, "spellings", "they are different items") ||
           fail_file(fault, column_name(columns, column).text,
                     "\"%s\"%s and \"%s\" would count as two items. If they are one, spell it in one way.",
                     excerpt(twin).text,
                     set && ground_set_find(set, twin) != NO_NAME ? ", in the ground set," : "",
                     excerpt(id).text);
}

void entries_clear(struct entries *entries)
{
    entries->count = entries->text.length = 0;
}

static bool append(struct entries *entries, struct span id, double value, struct fault *fault)
{
    if (!RESERVE(entries->list, entries->capacity, entries->count + 1))
        return fail_memory(fault);
    entries->list[entries->count++] = (struct entry){id, value};
    return true;
}

bool entries_add(struct entries *entries, const struct columns *columns, size_t column,
                 const struct cell *cell, bool needed, struct fault *fault)
{
    struct span id;
    if (!cell_id(cell, &entries->scratch, &id))
        return fail_memory(fault);
    if (!id.length && !cell_is_empty(cell))
        return fail_row(fault, column_name(columns, column).text, "An item's id must be text or a number.");
    if (!id.length)
        return !needed || fail_row(fault, column_name(columns, column).text, "The item's id is empty.");
    if (!check_id(entries, columns, column, id, fault))
        return false;
    /* An id in the scratch buffer is copied, and gets its address when the copies have stopped moving. */
    if (id.bytes == entries->scratch.bytes) {
        if (!buffer_append(&entries->text, id.bytes, id.length))
            return fail_memory(fault);
        id.bytes = NULL;
    }
    return append(entries, id, 0, fault);
}

bool entries_add_array(struct entries *entries, const struct columns *columns, size_t column,
                       const json_t *array, struct fault *fault)
{
    for (size_t at = 0; at < json_array_size(array); at++) {
        struct cell cell = cell_of_json(json_array_get(array, at));
        if (!entries_add(entries, columns, column, &cell, true, fault))
            return false;
    }
    return true;
}

bool entries_read_heads(struct entries *entries, const struct columns *columns, size_t stem,
                        struct fault *fault)
{
    const struct header *header = columns->header;
    names_release(&entries->heads);
    if (!RESERVE(entries->head_columns, entries->head_capacity, header->count))
        return fail_memory(fault);
    for (size_t column = 0; column < header->count; column++) {
        if (columns->uses[column] != USE_ITEMS)
            continue;
        char number[NUMBER_TEXT_SIZE];
        uint32_t head = entries->heads.count;
        struct span id = number_format(head + 1, number);
        if (header->names &&
            !id_normalise(name_option(header->names[column].text, stem), &entries->scratch, &id))
            return fail_memory(fault);
        uint32_t found = names_add(&entries->heads, id);
        if (found == NO_NAME)
            return fail_memory(fault);
        if (found != head || !id.length)
            return fail_file(fault, column_name(columns, column).text,
                             "Each column of a wide table needs an item's id of its own as its name.");
        if (!check_id(entries, columns, column, id, fault))
            return false;
        entries->head_columns[head] = column;
    }
    return true;
}

bool entries_add_head(struct entries *entries, uint32_t head, double value, struct fault *fault)
{
    return append(entries, names_get(&entries->heads, head), value, fault);
}

static void place_copies(struct entries *entries)
{
    const char *copy = entries->text.bytes;
    for (size_t at = 0; at < entries->count; at++)
        if (!entries->list[at].id.bytes) {
            entries->list[at].id.bytes = copy;
            copy += entries->list[at].id.length;
        }
}

bool entries_in_order(struct entries *entries, struct agent_row *row, struct fault *fault)
{
    if (!RESERVE(entries->items, entries->item_capacity, entries->count + 1) ||
        !RESERVE(entries->values, entries->value_capacity, entries->count + 1))
        return fail_memory(fault);
    place_copies(entries);
    for (size_t at = 0; at < entries->count; at++) {
        entries->items[at] = entries->list[at].id;
        entries->values[at] = entries->list[at].value;
    }
    row->items = entries->items;
    row->item_count = entries->count;
    return true;
}

static int by_id_then_largest(const void *one, const void *other)
{
    const struct entry *first = one;
    const struct entry *second = other;
    int order = span_compare(first->id, second->id);
    return order ? order : (first->value < second->value) - (first->value > second->value);
}

bool entries_as_set(struct entries *entries, struct agent_row *row, struct fault *fault)
{
    place_copies(entries);
    if (entries->count > 1)
        qsort(entries->list, entries->count, sizeof *entries->list, by_id_then_largest);
    size_t kept = 0;
    for (size_t at = 0; at < entries->count; at++)
        if (!kept || !span_equal(entries->list[kept - 1].id, entries->list[at].id))
            entries->list[kept++] = entries->list[at];
    entries->count = kept;
    return entries_in_order(entries, row, fault);
}

void entries_release(struct entries *entries)
{
    free(entries->list);
    free(entries->items);
    free(entries->values);
    free(entries->head_columns);
    buffer_release(&entries->text);
    buffer_release(&entries->scratch);
    names_release(&entries->heads);
    spellings_release(&entries->ids);
}
