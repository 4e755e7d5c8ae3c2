/* Gathers the items of a row. */
#include "base/memory.h"
#include "ingest/typed/agents.h"

#include <stdlib.h>

bool entries_begin(struct reading *reading, struct fault *fault)
{
    struct spellings *ids = &reading->item_ids;
    const struct ground_set *set = reading->options.items;
    bool is_new = set && !ids->ids.count && reading->options.dataset->kind != KIND_POINTS;
    for (uint32_t item = 0; is_new && item < ground_set_count(set); item++)
        if (!spellings_note(ids, ground_set_id(set, item), 0, &(struct span){0}, fault))
            return false;
    return true;
}

/* Ids must match exactly, so the rows under another spelling would be lost to their item. */
static bool check_id(const struct columns *columns, struct entry entry, struct fault *fault)
{
    struct span id = entry.id;
    const struct ground_set *set = columns->reading->options.items;
    struct span twin;
    if (!spellings_note(&columns->reading->item_ids, id, 1, &twin, fault))
        return false;
    return !twin.length || (set && ground_set_find(set, id) != NO_NAME) ||
           accepts(columns->reading, "spellings", "they are different items") ||
           fail_column(fault, columns, entry.column,
                       "\"%s\"%s and \"%s\" would count as two items. If they are one, spell it in one way.",
                       excerpt(twin).text,
                       set && ground_set_find(set, twin) != NO_NAME ? ", in the ground set," : "",
                       excerpt(id).text);
}

bool entries_append(struct entries *entries, struct entry entry, struct fault *fault)
{
    if (entries->count == entries->capacity && !RESERVE(entries->list, entries->capacity, entries->count + 1))
        return fail_memory(fault);
    entries->list[entries->count++] = entry;
    return true;
}

bool entries_add(struct agent_reader *reader, size_t column, const struct cell *cell, bool needed,
                 struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct entries *entries = &reader->entries;
    if (cell_is_empty(cell))
        return !needed || fail_cell(fault, columns, column, "The item's id is empty.");
    if (!entries_append(entries, (struct entry){.column = column}, fault))
        return false;
    struct entry *entry = &entries->list[entries->count - 1];
    if (!cell_id(cell, &columns->reading->scratch, &entry->id))
        return fail_memory(fault);
    if (!entry->id.length)
        return fail_cell(fault, columns, column, "An item's id must be text or a number.");
    if (is_spreadsheet_error(entry->id))
        return fail_cell(fault, columns, column, "The item is %s, which a formula leaves when it fails.",
                         excerpt(entry->id).text);
    if (entry->id.bytes == columns->reading->scratch.bytes) {
        if (!records_add(&entries->copies, &(struct record){&(struct cell){.text = entry->id}, .count = 1}))
            return fail_memory(fault);
        entry->id = entries->copies.rows[entries->copies.count - 1].cells->text;
    }
    return true;
}

bool entries_add_array(struct agent_reader *reader, const json_t *array, struct fault *fault)
{
    for (size_t at = 0; at < json_array_size(array); at++) {
        struct cell cell = cell_of_json(json_array_get(array, at));
        if (!entries_add(reader, reader->item, &cell, true, fault))
            return false;
    }
    return true;
}

bool entries_read_heads(struct agent_reader *reader, size_t stem, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct entries *entries = &reader->entries;
    names_release(&entries->heads);
    for (size_t column = 0; column < columns->header->count; column++) {
        if (columns->uses[column] != USE_ITEMS)
            continue;
        char number[NUMBER_TEXT_SIZE];
        uint32_t head = entries->heads.count;
        struct span id = columns->header->names ? name_option(column_title(columns, column), stem)
                                                : number_format(head + 1, number);
        if (!id_normalise(id, &columns->reading->scratch, &id) || names_add(&entries->heads, id) == NO_NAME)
            return fail_memory(fault);
        if (entries->heads.count == head || !id.length || is_spreadsheet_error(id))
            return fail_column(fault, columns, column,
                               "Each column of a wide table needs an item's id of its own as its name.");
        if (!check_id(columns, (struct entry){id, 0, column}, fault))
            return false;
    }
    return true;
}

static int by_id_then_largest(const void *one, const void *other)
{
    const struct entry *first = one;
    const struct entry *second = other;
    int order = span_compare(first->id, second->id);
    return order ? order : (first->value < second->value) - (first->value > second->value);
}

bool entries_finish(struct agent_reader *reader, struct fault *fault)
{
    struct entries *entries = &reader->entries;
    struct agent_row *row = &reader->row;
    enum dataset_kind kind = reader->columns.reading->options.dataset->kind;
    if (entries->count >= entries->value_capacity &&
        (!RESERVE(entries->items, entries->item_capacity, entries->count + 1) ||
         !RESERVE(entries->values, entries->value_capacity, entries->count + 1)))
        return fail_memory(fault);
    if (entries->count > 1 && (kind == KIND_BASKETS || kind == KIND_RATINGS))
        qsort(entries->list, entries->count, sizeof *entries->list, by_id_then_largest);
    for (size_t at = 0; at < entries->count; at++)
        if (!at || !span_equal(entries->list[at - 1].id, entries->list[at].id)) {
            entries->items[row->item_count] = entries->list[at].id;
            entries->values[row->item_count++] = entries->list[at].value;
        }
    row->items = entries->items;
    row->numbers = kind == KIND_RATINGS ? entries->values : reader->numbers;
    row->number_count = kind == KIND_RATINGS ? row->item_count : row->number_count;
    return true;
}

bool entries_note(struct agent_reader *reader, struct fault *fault)
{
    for (size_t at = 0; at < reader->entries.count; at++)
        if (reader->entries.list[at].column != NO_COLUMN &&
            !check_id(&reader->columns, reader->entries.list[at], fault))
            return false;
    return true;
}
