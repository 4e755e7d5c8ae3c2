#include "ingest/typed/basket_rows.h"

#include <string.h>

bool read_item_cells(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                     struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    entries_clear(&reader->entries);
    for (size_t column = 0; column < record->count; column++)
        if ((column >= columns->header->count || columns->uses[column] == USE_ITEMS) &&
            !entries_add(&reader->entries, columns, column, &record->cells[column], false, fault))
            return false;
    return entries_as_set(&reader->entries, row, fault);
}

/* A quantity above 0 is a yes too. */
static bool read_chosen(const struct agent_reader *reader, const struct cell *cell, bool *chosen,
                        struct fault *fault)
{
    double quantity = 0;
    enum tick tick = item_tick(&reader->columns.reading->options, cell, span_of(""));
    if (tick == TICK_INVALID && cell_number(cell, MARK_EITHER, &quantity) != NUMBER_OK)
        return fail_row(fault, column_name(&reader->columns, reader->chosen).text,
                        "\"%s\" is not a yes, a no or a number. ?tick= names the word that means yes.",
                        excerpt(cell->text).text);
    *chosen = tick == TICK_YES || quantity > 0;
    return true;
}

bool read_one_item(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                   struct fault *fault)
{
    bool chosen = true;
    entries_clear(&reader->entries);
    return (reader->chosen == NO_COLUMN ||
            read_chosen(reader, &record->cells[reader->chosen], &chosen, fault)) &&
           (!chosen || entries_add(&reader->entries, &reader->columns, reader->item,
                                   &record->cells[reader->item], true, fault)) &&
           entries_as_set(&reader->entries, row, fault);
}

bool refuse_possible_list(const struct agent_reader *reader, struct span text, struct fault *fault)
{
    struct read_report *report = &reader->columns.reading->report;
    OFFER(report, "a cell lists several", "layout", "list");
    OFFER(report, "it is always one", "layout", "long", "item",
          column_key(&reader->columns, reader->item).text);
    return fail_file(fault, column_name(&reader->columns, reader->item).text,
                     "\"%s\" may be one item or several.", excerpt(text).text);
}

bool read_presumed_item(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                        struct fault *fault)
{
    const struct cell *cell = &record->cells[reader->item];
    if (has_parting_sign(cell->text))
        return refuse_possible_list(reader, cell->text, fault);
    /* In a survey, someone may leave the question out. */
    return (cell_is_empty(cell) && reader->agent == NO_COLUMN ? read_listed_items
                                                              : read_one_item)(reader, record, row, fault);
}

static bool is_quote(char byte)
{
    return byte == '\'' || byte == '"';
}

static struct span inside_brackets(struct span text)
{
    struct span inside = span_inside(text, "()");
    if (inside.length < text.length)
        return inside.length && is_quote(*inside.bytes) ? inside : text;
    return span_inside(text, span_starts_with(text, "{") ? "{}" : "[]");
}

bool is_written_list(struct span text)
{
    struct span inside = inside_brackets(text);
    return inside.length < text.length &&
           (!inside.length || is_quote(*inside.bytes) || has_parting_sign(inside));
}

/* The next item. Within brackets it may be quoted, and then a comma or only a space follows it. */
static struct span next_item(struct span *list, char sign, bool bracketed)
{
    const char *close =
        bracketed && is_quote(*list->bytes) ? memchr(list->bytes + 1, *list->bytes, list->length - 1) : NULL;
    if (!close)
        return span_cut(list, sign);
    struct span item = {list->bytes + 1, (size_t)(close - list->bytes) - 1};
    *list = text_trim(span_after(*list, item.length + 2));
    *list = span_after(*list, list->length && (*list->bytes == sign || *list->bytes == ','));
    return item;
}

static bool add_listed(struct agent_reader *reader, struct span text, uint64_t line, struct fault *fault)
{
    struct reading *reading = reader->columns.reading;
    struct span list = text_trim(inside_brackets(text));
    bool bracketed = list.length < text.length;
    char sign = (char)(reader->columns.header->ballots ? ',' : reading->options.list_separator);
    if (!sign && !(bracketed && list.length && is_quote(*list.bytes))) {
        reader->parting.parameter = "list_separator";
        if (!parting_note(&reader->parting, &reading->report, &(struct line){list, line}, false, fault)) {
            fault_locate(fault, 0, column_name(&reader->columns, reader->item).text);
            return false;
        }
        sign = reader->parting.sign;
    }
    while ((list = text_trim(list)).length) {
        struct cell cell = {text_trim(next_item(&list, (char)(sign ? sign : ','), bracketed)), NULL};
        if (!entries_add(&reader->entries, &reader->columns, reader->item, &cell, false, fault))
            return false;
    }
    return true;
}

bool read_listed_items(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                       struct fault *fault)
{
    const struct cell *cell = &record->cells[reader->item];
    entries_clear(&reader->entries);
    if (cell->json && !json_is_array(cell->json) &&
        !(json_is_string(cell->json) && reader->columns.reading->options.layout == LAYOUT_LIST))
        return fail_row(fault, column_name(&reader->columns, reader->item).text,
                        "A list of ids is needed, such as [\"a\", \"b\"].");
    return (json_is_array(cell->json)
                ? entries_add_array(&reader->entries, &reader->columns, reader->item, cell->json, fault)
                : add_listed(reader, cell->text, record->line, fault)) &&
           entries_as_set(&reader->entries, row, fault);
}

enum tick item_tick(const struct read_options *options, const struct cell *cell, struct span item)
{
    if (options->tick)
        return span_equal(cell->text, span_of(options->tick)) ? TICK_YES : TICK_NO;
    /* An option may be called No. A cell of 0 is never the name of an item 0. */
    if (item.length && cell->text.length > is_digit(*item.bytes) && names_alike(cell->text, item) &&
        !is_number(item))
        return TICK_YES;
    return cell_tick(cell);
}

bool read_ticks(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                struct fault *fault)
{
    struct entries *entries = &reader->entries;
    entries_clear(entries);
    for (uint32_t head = 0; head < entries->heads.count; head++) {
        const struct cell *cell = &record->cells[entries->head_columns[head]];
        enum tick tick = item_tick(&reader->columns.reading->options, cell, names_get(&entries->heads, head));
        if (tick == TICK_INVALID)
            return fail_row(fault, column_name(&reader->columns, entries->head_columns[head]).text,
                            "In a table with a column for each item, a cell is 1 or 0, true or false, yes or "
                            "no, and not \"%s\". "
                            "?tick= names another word for yes.",
                            excerpt(cell->text).text);
        if (tick == TICK_YES && !entries_add_head(entries, head, 0, fault))
            return false;
    }
    return entries_as_set(entries, row, fault);
}
