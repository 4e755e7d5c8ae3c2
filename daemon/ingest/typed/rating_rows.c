#include "ingest/typed/rating_rows.h"

#include <math.h>

bool is_unreachable(const struct cell *cell)
{
    return cell_is_missing(cell) || (cell->text.length && !is_digit(*cell->text.bytes) &&
                                     span_is_one_of(cell->text, "inf|+inf|infinity|\u221e|unreachable"));
}

static bool read_value(const struct agent_reader *reader, const struct cell *cell, size_t column,
                       double *value, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    const struct read_options *options = &columns->reading->options;
    double top = options->dataset->max_value;
    char shown[NUMBER_TEXT_SIZE];
    char limit[NUMBER_TEXT_SIZE];
    if (options->distances && is_unreachable(cell)) {
        *value = 0;
        return true;
    }
    enum number_status status = cell_quantity(cell, &columns->reading->notation, value);
    if (status != NUMBER_OK)
        return refuse_number(columns->reading, cell, status, column_name(columns, column).text,
                             options->distances ? "the distance" : "the rating", fault);
    if (*value < 0)
        return fail_row(fault, column_name(columns, column).text, "%s is negative, and values start at 0.",
                        number_format(*value, shown).bytes);
    if (options->distances)
        *value = top * fmax(0, 1 - *value / options->scale);
    return *value <= top ||
           fail_row(fault, column_name(columns, column).text,
                    "The rating %s is above the dataset's `max_value`, %s. A dataset declared with a larger "
                    "one would take it; for distances, pass ?values=distance with ?scale=.",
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

bool read_one_rating(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                     struct fault *fault)
{
    entries_clear(&reader->entries);
    return add_rating(reader, &record->cells[reader->item], &record->cells[reader->value], fault) &&
           finish_row(&reader->entries, row, fault);
}

bool read_ballot(struct agent_reader *reader, const struct record *record, struct agent_row *row,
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

bool read_rating_object(struct agent_reader *reader, const struct record *record, struct agent_row *row,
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

bool read_rating_columns(struct agent_reader *reader, const struct record *record, struct agent_row *row,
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
