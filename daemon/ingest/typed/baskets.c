/* Baskets: a list of ids on a line or in one cell, one agent and item a row, or a column of ticks an item. */
#include "ingest/typed/agents.h"
#include "ingest/typed/cell.h"

#include <string.h>

static bool read_line(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                      struct fault *fault)
{
    entries_clear(&reader->entries);
    for (size_t column = reader->item; column < record->count && column < reader->to; column++)
        if (column != reader->agent &&
            !entries_add(&reader->entries, &reader->columns, column, &record->cells[column], false, fault))
            return false;
    return entries_as_set(&reader->entries, row, fault);
}

static struct span unwrapped(struct span text, const char *pair)
{
    bool wrapped = text.length >= 2 && *text.bytes == pair[0] && text.bytes[text.length - 1] == pair[1];
    return wrapped ? (struct span){text.bytes + 1, text.length - 2} : text;
}

/* a,b or, as pandas writes a list, ['a', 'b']. */
static bool add_listed(struct agent_reader *reader, struct span list, struct fault *fault)
{
    bool bracketed = unwrapped(list, "[]").length < list.length;
    for (list = unwrapped(list, "[]"); (list = text_trim(list)).length;) {
        bool quoted = bracketed && (*list.bytes == '\'' || *list.bytes == '"');
        const char *close = quoted ? memchr(list.bytes + 1, *list.bytes, list.length - 1) : NULL;
        const char *from = close ? close : list.bytes;
        const char *end = memchr(from, reader->list_separator, list.length - (size_t)(from - list.bytes));
        size_t length = end ? (size_t)(end - list.bytes) : list.length;
        struct cell cell = {text_trim((struct span){list.bytes, length}), NULL};
        if (close)
            cell.text = text_trim(unwrapped(cell.text, *close == '"' ? "\"\"" : "''"));
        if (!entries_add(&reader->entries, &reader->columns, reader->item, &cell, false, fault))
            return false;
        list = span_after(list, length + (end != NULL));
    }
    return true;
}

static bool read_cell(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                      struct fault *fault)
{
    struct entries *entries = &reader->entries;
    const struct cell *cell = &record->cells[reader->item];
    entries_clear(entries);
    bool added = false;
    if (json_is_array(cell->json))
        added = entries_add_array(entries, &reader->columns, reader->item, cell->json, fault);
    else if (!reader->list_separator)
        added = entries_add(entries, &reader->columns, reader->item, cell, true, fault);
    else if (cell->json)
        return fail_row(fault, column_name(&reader->columns, reader->item).text,
                        "A list of ids is needed, such as [\"a\", \"b\"].");
    else
        added = add_listed(reader, cell->text, fault);
    return added && entries_as_set(entries, row, fault);
}

static enum tick cell_tick(const struct cell *cell)
{
    if (json_is_boolean(cell->json))
        return json_is_true(cell->json) ? TICK_YES : TICK_NO;
    if (!json_is_number(cell->json))
        return cell->text.length || cell_is_empty(cell) ? tick_of(cell->text) : TICK_INVALID;
    double number = json_number_value(cell->json);
    return number == 1 ? TICK_YES : number == 0 ? TICK_NO : TICK_INVALID;
}

static bool is_tick(const struct cell *cell)
{
    return cell_tick(cell) != TICK_INVALID;
}

static bool read_ticks(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                       struct fault *fault)
{
    struct entries *entries = &reader->entries;
    entries_clear(entries);
    for (uint32_t head = 0; head < entries->heads.count; head++) {
        size_t column = entries->head_columns[head];
        enum tick tick = cell_tick(&record->cells[column]);
        if (tick == TICK_INVALID)
            return fail_row(
                fault, column_name(&reader->columns, column).text,
                "In a table with a column for each item, a cell is 1 or 0, true or false, yes or no.");
        if (tick == TICK_YES && !entries_add_head(entries, head, 0, fault))
            return false;
    }
    return entries_as_set(entries, row, fault);
}

static bool is_ticked(const struct agent_reader *reader, const struct header *header)
{
    for (const struct record *row = header->sample; row && row < header->sample + header->sample_count; row++)
        for (size_t column = 1; column < row->count; column++)
            if (column != reader->agent && !is_tick(&row->cells[column]))
                return false;
    return header->names && !header->keyed && header->sample_count && header->count > 1;
}

/* Whether every line has two cells and the first ones repeat, as agents' ids would. */
static bool looks_like_pairs(const struct header *header)
{
    for (size_t at = 0; at < header->sample_count; at++)
        if (record_width(&header->sample[at]) != 2)
            return false;
    return sample_repeats(header, 0);
}

static bool bind_lines(struct agent_reader *reader, struct header *header, size_t first, size_t end)
{
    struct reading *reading = reader->columns.reading;
    if (!header->names && !reading->options.layout && reader->agent == NO_COLUMN && looks_like_pairs(header))
        report_warn(&reading->report,
                    "Each line was read as a basket of two items. If the first cell is the agent, "
                    "pass ?layout=long.");
    for (size_t column = first; column < header->count && column < end; column++)
        reader->columns.traits[column] = 0;
    reading->report.layout = LAYOUT_LIST;
    reader->read = read_line;
    reader->item = first;
    reader->to = end;
    header->ragged = end >= header->count;
    if (header->ragged)
        reader->to = NO_COLUMN;
    return true;
}

static char list_separator(const struct header *header, size_t column)
{
    for (const char *sign = ",;|"; *sign; sign++)
        for (size_t at = 0; at < header->sample_count; at++) {
            const struct record *row = &header->sample[at];
            if (column < row->count &&
                memchr(row->cells[column].text.bytes, *sign, row->cells[column].text.length))
                return *sign;
        }
    return ',';
}

static bool bind_cell(struct agent_reader *reader, const struct header *header)
{
    struct columns *columns = &reader->columns;
    enum layout layout = columns->reading->options.layout;
    const struct cell *example = columns_example(columns, reader->item);
    bool listed = header->preset[COLUMN_ITEM] || layout == LAYOUT_LIST ||
                  (example && json_is_array(example->json)) ||
                  (!layout && header->names && (name_traits(header->names[reader->item].text) & TRAIT_ITEMS));
    reader->read = read_cell;
    reader->list_separator = 0;
    if (listed) {
        reader->list_separator = list_separator(header, reader->item);
        columns->reading->report.layout = LAYOUT_LIST;
    } else {
        note_long_form(reader);
    }
    return true;
}

/* Where a run of columns such as "Item 1", "Item 2" ends, or 0 if `first` starts none. */
static size_t end_of_numbered(const struct columns *columns, size_t first)
{
    size_t end = first;
    while (end < columns->header->count && (columns->traits[end] & TRAIT_ITEM) &&
           name_is_numbered(columns->header->names[end].text))
        end++;
    return end > first + 1 ? end : 0;
}

static bool find_item(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    unsigned traits = columns_count(columns, TRAIT_ITEMS) ? TRAIT_ITEMS : TRAIT_ITEM;
    if (!columns_find(columns, COLUMN_ITEM, traits, &reader->item, fault))
        return false;
    size_t owner =
        reader->agent != NO_COLUMN ? reader->agent : columns_first(columns, TRAIT_PERSON | TRAIT_GROUP);
    if (reader->item == NO_COLUMN && header->count == 2 && owner != NO_COLUMN)
        reader->item = columns_take(columns, COLUMN_ITEM, 1 - owner);
    return true;
}

bool bind_baskets(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    enum layout layout = columns->reading->options.layout;
    if (!columns_named(columns, COLUMN_ITEM, &reader->item, fault))
        return false;
    if (reader->item != NO_COLUMN)
        return bind_cell(reader, header);
    bool lone_item = columns_count(columns, TRAIT_ITEM | TRAIT_ITEMS) == 1 && header->count <= 3;
    if (layout == LAYOUT_WIDE || (!layout && !lone_item && is_ticked(reader, header))) {
        columns->reading->report.layout = LAYOUT_WIDE;
        reader->read = read_ticks;
        return entries_read_heads(&reader->entries, columns, first_item_column(reader, is_tick),
                                  reader->agent, fault);
    }
    if (!header->keyed && layout != LAYOUT_LONG) {
        size_t first = columns_first(columns, TRAIT_ITEM);
        size_t end = first == NO_COLUMN ? 0 : end_of_numbered(columns, first);
        if (end || !header->names || (header->count == 1 && reader->agent == NO_COLUMN))
            return bind_lines(reader, header, end ? first : 0, end ? end : NO_COLUMN);
    }
    if (!find_item(reader, header, fault))
        return false;
    if (reader->item != NO_COLUMN)
        return bind_cell(reader, header);
    if (header->keyed)
        return fail_row(fault, "items",
                        "A basket is like {\"items\": [\"a\", \"b\"]}. This row's keys are %s.",
                        columns_list(columns, 0).text);
    return layout == LAYOUT_LIST ? bind_lines(reader, header, 0, NO_COLUMN)
                                 : columns_refuse_missing(columns, COLUMN_ITEM, fault);
}
