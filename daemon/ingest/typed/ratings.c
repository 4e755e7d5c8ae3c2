/* Ratings: one a row, or a column for each item. Distances become ratings as in the facility objective:
 * max_value at distance 0, falling to nothing at the scale. */
#include "ingest/typed/agents.h"

#include <math.h>

#define EARLIEST_TIMESTAMP 1e8

static bool read_value(const struct agent_reader *reader, const struct cell *cell, size_t column,
                       double *value, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    double top = columns->reading->options.dataset->max_value;
    *value = 0;
    if (reader->scale && cell_is_unreachable(cell))
        return true;
    if (!columns_amount(columns, column, cell, reader->scale ? "the distance" : "the rating", value, fault))
        return false;
    if (reader->scale)
        *value = top * fmax(0, 1 - *value / reader->scale);
    return *value <= top ||
           fail_cell(fault, columns, column,
                     "The rating %.15g is above the dataset's `max_value`, %.15g. A dataset declared with a "
                     "larger one would take it. Distances need ?values=distance and ?scale=.",
                     *value, top);
}

static bool add_rating(struct agent_reader *reader, const struct cell *item, const struct cell *value,
                       struct fault *fault)
{
    struct entries *entries = &reader->entries;
    return entries_add(reader, reader->item, item, true, fault) &&
           read_value(reader, value, reader->value, &entries->list[entries->count - 1].value, fault);
}

/* With neither an item nor a value, the row is someone who rated nothing. */
static bool read_one_rating(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    const struct cell *item = &record->cells[reader->item];
    const struct cell *value = &record->cells[reader->value];
    return (cell_is_empty(item) && cell_is_empty(value)) || add_rating(reader, item, value, fault);
}

static bool read_ballot(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    const struct header *header = reader->columns.header;
    struct span items = record->cells[reader->item].text;
    struct span values = record_cell(record, reader->value)->text;
    for (size_t place = 0; items.length && (values.length || reader->value == NO_COLUMN); place++) {
        char points[NUMBER_TEXT_SIZE];
        struct cell item = {text_trim(span_cut(&items, ',')), NULL};
        struct cell value = {
            values.length
                ? text_trim(span_cut(&values, ','))
                : number_format(fmax(header->first_points - header->points_step * (double)place, 0), points),
            NULL};
        if (!add_rating(reader, &item, &value, fault))
            return false;
    }
    return (!items.length && !values.length) || fail_cell(fault, &reader->columns, reader->value,
                                                          "The ballot needs as many points as it has items.");
}

static bool read_object(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    json_t *object = (json_t *)record->cells[reader->value].json;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (object, key, value) {
        struct cell cell = cell_of_json(value);
        if (!add_rating(reader, &(struct cell){text_trim(span_of(key)), NULL}, &cell, fault))
            return false;
    }
    return json_is_object(object) ||
           fail_row(fault, "ratings", "An object is needed, such as {\"a\": 4, \"b\": 2}.");
}

static bool read_columns(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    struct entries *entries = &reader->entries;
    for (uint32_t column = 0, head = 0; head < entries->heads.count;
         head += reader->columns.uses[column++] == USE_ITEMS) {
        double value = 0;
        /* Most of a distance matrix is out of reach, and need not be kept. */
        if (reader->columns.uses[column] == USE_ITEMS && !cell_is_missing(&record->cells[column]) &&
            (!read_value(reader, &record->cells[column], column, &value, fault) ||
             ((value > 0 || !reader->scale) &&
              !entries_append(entries, (struct entry){names_get(&entries->heads, head), value, NO_COLUMN},
                              fault))))
            return false;
    }
    return true;
}

/* Read as a rating, a distance would make the farthest item the best. */
static bool check_direction(const struct agent_reader *reader, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct reading *reading = columns->reading;
    const char *earlier = plan_text(reading->options.earlier, "scale");
    if (given(reading, "values") || columns->header->ballots ||
        (!earlier &&
         (reader->value == NO_COLUMN || !(name_traits(column_title(columns, reader->value)) & TRAIT_COST))))
        return true;
    /* A round scale, which is not any one person's number. */
    double largest = reader->value == NO_COLUMN ? 0 : column_profile(columns, reader->value).largest;
    double scale = pow(10, ceil(log10(fmax(largest, 1e-3))));
    for (int tried = 0; tried < (earlier ? 1 : 2); tried++, scale /= 10) {
        struct clause number = earlier ? clause("%s", earlier) : clause("%g", scale);
        OFFER(reading, clause("less is better, and an item is worth nothing from %s on", number.text).text,
              "values", "distance", "scale", number.text);
    }
    if (largest <= reading->options.dataset->max_value)
        OFFER(reading, "more is better", "values", "rating");
    return earlier ? fail_file(fault, NULL, "The last upload held distances.")
                   : fail_column(fault, columns, reader->value,
                                 "By its name this is a distance or a rank, and not a rating.");
}

static bool plan_long(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    unsigned value = columns_count(columns, TRAIT_VALUE) || !reader->scale ? TRAIT_VALUE : TRAIT_COST;
    if (!columns_find(columns, COLUMN_VALUE, value, &reader->value, fault) ||
        !columns_find(columns, COLUMN_ITEM, TRAIT_ITEM, &reader->item, fault))
        return false;
    if (!header->names && header->count >= 3 && reader->item == NO_COLUMN && reader->value == NO_COLUMN &&
        !columns->uses[1] && !columns->uses[2]) {
        reader->item = columns_take(columns, COLUMN_ITEM, 1);
        reader->value = columns_take(columns, COLUMN_VALUE, 2);
    }
    /* Where only one of the two has its usual name, the other is the only column that is left. */
    bool is_one_left =
        !header->keyed && columns_count(columns, 0) - columns_count(columns, TRAIT_PERSON | TRAIT_TIME) == 1;
    size_t left = is_one_left ? columns_next(columns, 0, 0) : NO_COLUMN;
    while (left != NO_COLUMN && (columns->traits[left] & (TRAIT_PERSON | TRAIT_TIME)))
        left = columns_next(columns, 0, left + 1);
    if (reader->item == NO_COLUMN && reader->value != NO_COLUMN)
        reader->item = columns_take(columns, COLUMN_ITEM, left);
    if (reader->value == NO_COLUMN && reader->item != NO_COLUMN)
        reader->value = columns_take(columns, COLUMN_VALUE, left);
    reader->read = read_one_rating;
    settle(columns->reading, "layout", "long");
    return (reader->item != NO_COLUMN && reader->value != NO_COLUMN) ||
           columns_refuse_missing(columns, reader->value == NO_COLUMN ? COLUMN_VALUE : COLUMN_ITEM, fault);
}

/* In a wide table a person has one row. In a long one, a person or an item comes again, but never both at
 * once. */
static bool looks_long(const struct agent_reader *reader)
{
    const struct columns *columns = &reader->columns;
    struct rows rows = columns->header->sample;
    struct profile first = column_profile(columns, 0);
    struct profile second = column_profile(columns, 1);
    if (reader->person.agent != NO_COLUMN ? column_profile(columns, reader->person.agent).repeats
                                          : !first.numbers && first.repeats && !first.dates)
        return true;
    for (size_t row = 0; row < rows.count; row++)
        for (size_t above = 0; above < row; above++)
            if (span_equal(text_at(rows, row, 0), text_at(rows, above, 0)) &&
                span_equal(text_at(rows, row, 1), text_at(rows, above, 1)))
                return false;
    return columns->header->count > 2 && first.filled + second.filled == 2 * rows.count && !first.fractions &&
           !second.fractions && (!second.numbers || (first.repeats + second.repeats) * 3 >= rows.count) &&
           rows.count > 1;
}

static bool refuse_layout(const struct agent_reader *reader, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct reading *reading = columns->reading;
    if (!columns->header->names && columns->header->count > 2)
        OFFER(reading, "a row starts with a person, an item and a value", "layout", "long");
    if (columns->header->names || columns->header->count > 3)
        columns_refuse_missing(columns, COLUMN_VALUE, fault);
    OFFER(reading, "each column is an item", "layout", "wide");
    if (!columns->header->names && reading->is_table && !given(reading, "header"))
        OFFER(reading, "the first line is a header", "header", "true");
    return fail_file(fault, NULL, "The file does not show whether a row is one rating or all of a person's.");
}

/* Without a header, only an item that is no rating shows the documented order: agent, item, value and a time.
 */
static bool plan_headerless(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct reading *reading = columns->reading;
    double top = reading->options.dataset->max_value;
    struct profile item = column_profile(columns, 1);
    struct profile value = column_profile(columns, 2);
    struct profile time = column_profile(columns, 3);
    if (given_as(reading, "layout", "wide") && reading->is_table && !given(reading, "header")) {
        OFFER(reading, "it has the items' ids", "header", "true");
        OFFER(reading, "it has a person's values, and the items are 1, 2, 3 and so on", "header", "false");
        return fail_file(fault, NULL, "This row may be a header.");
    }
    if (given_as(reading, "layout", "wide"))
        return plan_wide(reader, read_columns, fault);
    bool is_triple =
        header->count == 3 || (header->count == 4 && (time.dates || time.largest > EARLIEST_TIMESTAMP));
    return is_triple && (reading->pointer ||
                         (!reader->scale && value.numbers && (!item.numbers || item.largest > top)))
               ? plan_long(reader, header, fault)
               : refuse_layout(reader, fault);
}

/* The first column with this trait, unless it is one of a numbered series, which are themselves items. */
static size_t lone_column(const struct columns *columns, unsigned trait)
{
    size_t column = columns_next(columns, trait, 0);
    return column != NO_COLUMN && !name_is_numbered(column_title(columns, column)) ? column : NO_COLUMN;
}

static bool plan_layout(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    bool is_wide = given_as(columns->reading, "layout", "wide") && !header->ballots;
    if (!is_wide && (!columns_named(columns, COLUMN_ITEM, &reader->item, fault) ||
                     !columns_named(columns, COLUMN_VALUE, &reader->value, fault)))
        return false;
    reader->read = read_ballot;
    if (header->ballots)
        return true;
    if (reader->item != NO_COLUMN || reader->value != NO_COLUMN ||
        given_as(columns->reading, "layout", "long"))
        return plan_long(reader, header, fault);
    if (!header->names)
        return plan_headerless(reader, header, fault);
    if (is_wide)
        return plan_wide(reader, read_columns, fault);
    size_t item = lone_column(columns, TRAIT_ITEM);
    size_t value = lone_column(columns, TRAIT_VALUE | (reader->scale ? TRAIT_COST : 0U));
    size_t numeric = 0;
    for (size_t at = 0; (at = columns_next(columns, 0, at)) != NO_COLUMN; at++)
        numeric +=
            !(columns->traits[at] & (TRAIT_PERSON | TRAIT_COUNT)) && column_profile(columns, at).numbers;
    bool names_item = item != NO_COLUMN &&
                      (value != NO_COLUMN || span_is_one_of(column_title(columns, item), "item") ||
                       (columns->traits[item] & TRAIT_ID) ||
                       (column_profile(columns, item).filled && !column_profile(columns, item).numbers));
    if (names_item || (value != NO_COLUMN && (numeric < 2 || header->keyed)))
        return plan_long(reader, header, fault);
    return value != NO_COLUMN || (!header->keyed && looks_long(reader))
               ? refuse_layout(reader, fault)
               : plan_wide(reader, read_columns, fault);
}

bool plan_ratings(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    size_t object = NO_COLUMN;
    reader->item = reader->value = NO_COLUMN;
    reader->scale = plan_number(columns->reading->plan, "scale");
    if (header->keyed && !columns_called(columns, span_of("ratings"), &object, fault))
        return false;
    if (object == NO_COLUMN || !json_is_object(column_example(columns, object)->json))
        return plan_layout(reader, header, fault) && check_direction(reader, fault);
    settle(columns->reading, "layout", "wide");
    columns_use(columns, object, USE_ITEMS);
    reader->item = reader->value = object;
    reader->read = read_object;
    return check_direction(reader, fault);
}
