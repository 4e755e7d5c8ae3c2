/* Ratings: one agent, item and value a row, or a row an agent with a column an item. Distances become ratings
 * as in the facility objective: max_value at distance 0, falling to nothing at the scale. */
#include "ingest/typed/agents.h"
#include "ingest/typed/cell.h"

#include <math.h>

static bool read_value(const struct agent_reader *reader, const struct cell *cell, size_t column,
                       double *value, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    const struct read_options *options = &columns->reading->options;
    double top = options->dataset->max_value;
    char shown[NUMBER_TEXT_SIZE];
    char limit[NUMBER_TEXT_SIZE];
    if (options->distances && span_is_one_of(cell->text, "inf|infinity")) {
        *value = 0;
        return true;
    }
    enum number_status status = cell_number(cell, columns->reading->mark, value);
    if (status != NUMBER_OK)
        return refuse_number(cell, status, column_name(columns, column).text,
                             options->distances ? "the distance" : "the rating", fault);
    if (*value < 0)
        return fail_row(fault, column_name(columns, column).text, "%s is negative, and values start at 0.",
                        number_format(*value, shown).bytes);
    if (options->distances)
        *value = top * fmax(0, 1 - *value / options->scale);
    return *value <= top || fail_row(fault, column_name(columns, column).text,
                                     "The rating %s is above the dataset's max_value, %s. A dataset declared "
                                     "with a larger max_value "
                                     "would take it; for distances, pass ?values=distance&scale=.",
                                     number_format(*value, shown).bytes, number_format(top, limit).bytes);
}

static bool finish_row(struct entries *entries, struct agent_row *row, struct fault *fault)
{
    if (!entries_as_set(entries, row, fault))
        return false;
    row->numbers = entries->values;
    row->number_count = row->item_count;
    return true;
}

static bool add_rating(struct agent_reader *reader, const struct cell *item, const struct cell *value,
                       struct fault *fault)
{
    struct entries *entries = &reader->entries;
    return entries_add(entries, &reader->columns, reader->item, item, true, fault) &&
           read_value(reader, value, reader->value, &entries->list[entries->count - 1].value, fault);
}

static bool read_long(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                      struct fault *fault)
{
    entries_clear(&reader->entries);
    return add_rating(reader, &record->cells[reader->item], &record->cells[reader->value], fault) &&
           finish_row(&reader->entries, row, fault);
}

/* A ballot: a list of items in one cell, and of their values in another. */
static bool read_lists(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                       struct fault *fault)
{
    struct span items = record->cells[reader->item].text;
    struct span values = record->cells[reader->value].text;
    entries_clear(&reader->entries);
    while (items.length && values.length) {
        struct cell item = {text_trim(span_cut(&items, ',')), NULL};
        struct cell value = {text_trim(span_cut(&values, ',')), NULL};
        if (!add_rating(reader, &item, &value, fault))
            return false;
    }
    if (items.length || values.length)
        return fail_row(fault, column_name(&reader->columns, reader->value).text,
                        "The ballot needs as many points as it has items.");
    return finish_row(&reader->entries, row, fault);
}

/* {"ratings": {"a": 4, "b": 2}} */
static bool read_object(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                        struct fault *fault)
{
    json_t *object = (json_t *)record->cells[reader->value].json;
    if (!json_is_object(object))
        return fail_row(fault, "ratings", "An object is needed, such as {\"a\": 4, \"b\": 2}.");
    entries_clear(&reader->entries);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (object, key, value) {
        struct cell cell = cell_of_json(value);
        if (!add_rating(reader, &(struct cell){text_trim(span_of(key)), NULL}, &cell, fault))
            return false;
    }
    return finish_row(&reader->entries, row, fault);
}

static bool read_wide(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                      struct fault *fault)
{
    struct entries *entries = &reader->entries;
    bool distances = reader->columns.reading->options.distances;
    entries_clear(entries);
    for (uint32_t head = 0; head < entries->heads.count; head++) {
        size_t column = entries->head_columns[head];
        double value = 0;
        if (cell_is_missing(&record->cells[column]))
            continue;
        if (!read_value(reader, &record->cells[column], column, &value, fault))
            return false;
        /* Most of a distance matrix is out of reach, and need not be kept. */
        if ((value > 0 || !distances) && !entries_add_head(entries, head, value, fault))
            return false;
    }
    return finish_row(entries, row, fault);
}

static bool is_value(const struct cell *cell)
{
    return cell_is_missing(cell) || json_is_number(cell->json) || is_number(cell->text) ||
           span_is_one_of(cell->text, "inf|infinity");
}

static bool holds_only_text(const struct header *header, size_t column)
{
    bool any = false;
    for (const struct record *row = header->sample; row < header->sample + header->sample_count; row++) {
        if (column >= row->count || cell_is_missing(&row->cells[column]))
            continue;
        if (is_value(&row->cells[column]))
            return false;
        any = true;
    }
    return any;
}

/* A table of several items may have names or remarks beside them. With one column of numbers it is more
 * likely a long form under unusual names, and must not be read as wide. */
static void leave_out_text(struct agent_reader *reader, const struct header *header, size_t first)
{
    struct columns *columns = &reader->columns;
    size_t items = 0;
    for (size_t at = first; at < header->count; at++)
        items += at != reader->agent && !holds_only_text(header, at);
    for (size_t at = first; items > 1 && header->sample_count > 1 && header->names && at < header->count;
         at++)
        if (at != reader->agent && holds_only_text(header, at)) {
            columns->traits[at] = TRAIT_LABEL | (name_traits(header->names[at].text) & TRAIT_PERSON);
            report_warn(&columns->reading->report,
                        "The column \"%s\" holds text, so it was not read as an item.",
                        column_name(columns, at).text);
        }
}

static bool bind_wide(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct reading *reading = reader->columns.reading;
    if (!header->names && reading->options.header == HEADER_UNKNOWN && record_counts_up(header->sample, 0))
        return fail_file(fault, NULL,
                         "This row may be the items' ids or the first agent's values. Pass ?header=true or "
                         "?header=false.");
    if (!header->names)
        report_warn(&reading->report,
                    "There is no header, so the columns were read as the items 1, 2, 3 and so on.");
    reading->report.layout = LAYOUT_WIDE;
    reader->read = read_wide;
    size_t first = first_item_column(reader, is_value);
    leave_out_text(reader, header, first);
    if (!entries_read_heads(&reader->entries, &reader->columns, first, reader->agent, fault))
        return false;
    if (!reading->options.layout && reader->entries.heads.count > 1 &&
        (first || reader->agent != NO_COLUMN) && sample_repeats(header, first ? 0 : reader->agent))
        report_warn(
            &reading->report,
            "Each column was read as an item, though agents have several rows. If a row is one rating, "
            "name its columns with ?item= and ?value=.");
    return reader->entries.heads.count || header->keyed ||
           fail_file(fault, NULL,
                     "Ratings need the columns agent, item and value, or a column for each item.");
}

/* The only column that could be the item, or NO_COLUMN. */
static size_t remaining_column(const struct agent_reader *reader, const struct header *header)
{
    size_t found = NO_COLUMN;
    for (size_t at = 0; at < header->count; at++) {
        if (at == reader->agent || at == reader->count || at == reader->weight || at == reader->value ||
            at == reader->item || (reader->columns.traits[at] & TRAIT_PERSON))
            continue;
        if (found != NO_COLUMN)
            return NO_COLUMN;
        found = at;
    }
    return found;
}

static bool bind_long(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    if (!columns_find(columns, COLUMN_VALUE, TRAIT_VALUE, &reader->value, fault) ||
        !columns_find(columns, COLUMN_ITEM, TRAIT_ITEM, &reader->item, fault))
        return false;
    if (!header->names && reader->agent == 0 && header->count >= 3 && reader->item == NO_COLUMN) {
        reader->item = columns_take(columns, COLUMN_ITEM, 1);
        if (reader->value == NO_COLUMN)
            reader->value = columns_take(columns, COLUMN_VALUE, 2);
    }
    if (reader->item == NO_COLUMN && !header->keyed)
        reader->item = columns_take(columns, COLUMN_ITEM, remaining_column(reader, header));
    if (reader->value == NO_COLUMN && !header->keyed)
        reader->value = columns_take(columns, COLUMN_VALUE, remaining_column(reader, header));
    if (reader->item == NO_COLUMN || reader->value == NO_COLUMN)
        return columns_refuse_missing(columns, reader->item == NO_COLUMN ? COLUMN_ITEM : COLUMN_VALUE, fault);
    reader->read = read_long;
    note_long_form(reader);
    return true;
}

static bool bind_headerless(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct reading *reading = reader->columns.reading;
    bool triples = header->count == 3;
    if (reading->options.distances && !triples)
        return bind_wide(reader, header, fault);
    if (reading->options.distances || !triples)
        return fail_file(
            fault, NULL,
            "There is no header. Pass ?layout=long if a row starts with agent, item and value, or "
            "?layout=wide if each column is an item. If this row is a header, pass ?header=true.");
    report_warn(&reading->report,
                "There is no header, so the columns were read as agent, item and value. If each "
                "column is an item, pass ?layout=wide.");
    return bind_long(reader, header, fault);
}

/* One column for the item or for the value. Several, or numbered ones, are themselves items. */
static bool has_long_column(const struct columns *columns, unsigned trait)
{
    size_t column = columns_first(columns, trait);
    return column != NO_COLUMN && !name_is_numbered(columns->header->names[column].text);
}

static bool looks_long(const struct agent_reader *reader, const struct header *header)
{
    const struct columns *columns = &reader->columns;
    const struct read_options *options = &columns->reading->options;
    if (options->columns[COLUMN_ITEM] || options->columns[COLUMN_VALUE])
        return true;
    if (!header->names)
        return false;
    size_t item = columns_first(columns, TRAIT_ITEM);
    return options->dataset->columns[COLUMN_ITEM] || options->dataset->columns[COLUMN_VALUE] ||
           has_long_column(columns, TRAIT_VALUE) ||
           (item != NO_COLUMN &&
            (span_is_one_of(header->names[item].text, "item") || (columns->traits[item] & TRAIT_ID)));
}

bool bind_ratings(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    enum layout layout = columns->reading->options.layout;
    if (header->preset[COLUMN_VALUE]) {
        reader->item = columns_take(columns, COLUMN_ITEM, header->preset[COLUMN_ITEM] - 1);
        reader->value = columns_take(columns, COLUMN_VALUE, header->preset[COLUMN_VALUE] - 1);
        reader->read = read_lists;
        return true;
    }
    if (!columns_called(columns, span_of("ratings"), &reader->value, fault))
        return false;
    if (header->keyed && reader->value != NO_COLUMN &&
        json_is_object(columns_example(columns, reader->value)->json)) {
        columns->reading->report.layout = LAYOUT_WIDE;
        reader->item = reader->value;
        reader->read = read_object;
        return true;
    }
    if (layout == LAYOUT_LONG || (!layout && looks_long(reader, header)))
        return bind_long(reader, header, fault);
    return layout || header->names ? bind_wide(reader, header, fault)
                                   : bind_headerless(reader, header, fault);
}
