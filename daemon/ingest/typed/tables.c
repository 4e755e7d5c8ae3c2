/* Tables: a set function written out in full, which must be one that the guarantees hold for. */
#include "ingest/typed/agents.h"

#include <math.h>

_Static_assert(LIMIT_COORDINATES >= 1 << LIMIT_TABLE_ITEMS, "a row's numbers must hold a whole table");

/* Decimal values that add up exactly do not always as doubles. */
#define TOLERANCE 1e-9

static bool read_values(const json_t *array, size_t count, double *values, struct fault *fault)
{
    if (json_array_size(array) != count)
        return fail_row(fault, "values", "A list of %zu numbers is needed: one for each subset of the items.",
                        count);
    for (size_t set = 0; set < count; set++) {
        struct cell cell = cell_of_json(json_array_get(array, set));
        if (cell_number(&cell, MARK_POINT, &values[set]) != NUMBER_OK || values[set] < -TOLERANCE ||
            values[set] > 1 + TOLERANCE)
            return fail_row(
                fault, "values",
                "values[%zu] is not a number from 0 to 1. Divide every person's values by one public bound.",
                set);
        values[set] = values[set] > 0 ? fmin(values[set], 1) : 0;
    }
    if (values[0] > TOLERANCE)
        return fail_row(fault, "values",
                        "values[0] is the worth of the empty set, and must be 0. Subtract it from all.");
    values[0] = 0;
    return true;
}

/* It is enough that no item gains from the arrival of any one other. */
static bool check_gains(const struct agent_reader *reader, size_t item, struct fault *fault)
{
    const double *values = reader->numbers;
    const struct entry *items = reader->entries.list;
    size_t bit = (size_t)1 << item;
    for (size_t set = 0; set < reader->row.number_count; set++) {
        if (set & bit)
            continue;
        double gain = values[set | bit] - values[set];
        if (reader->columns.reading->options.dataset->monotone && gain < -TOLERANCE)
            return fail_row(fault, "values",
                            "The table is not monotone: adding \"%s\" lowers the value, from values[%zu] to "
                            "values[%zu]. A dataset declared without `monotone` would take it.",
                            excerpt(items[item].id).text, set, set | bit);
        for (size_t other = 0; other < item; other++) {
            size_t larger = set | (size_t)1 << other;
            double later = values[larger | bit] - values[larger];
            if (later > gain + TOLERANCE)
                return fail_row(
                    fault, "values",
                    "The table is not submodular: \"%s\" adds %.9g to values[%zu], but %.9g once \"%s\" is "
                    "there too. An item may add no more to a set than to a part of it: lower values[%zu].",
                    excerpt(items[item].id).text, gain, set, later, excerpt(items[other].id).text,
                    larger | bit);
        }
    }
    return true;
}

static bool read_table(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    const json_t *items = record->cells[reader->item].json;
    if (!json_is_array(items) || json_array_size(items) > LIMIT_TABLE_ITEMS)
        return fail_row(fault, "items", "A list of at most %d ids is needed.", LIMIT_TABLE_ITEMS);
    reader->row.number_count = (size_t)1 << json_array_size(items);
    if (!entries_add_array(reader, items, fault) ||
        !read_values(record->cells[reader->value].json, reader->row.number_count, reader->numbers, fault))
        return false;
    const struct entry *list = reader->entries.list;
    for (size_t item = 0; item < reader->entries.count; item++) {
        for (size_t other = 0; other < item; other++)
            if (span_equal(list[item].id, list[other].id))
                return fail_row(fault, "items", "\"%s\" is listed twice.", excerpt(list[item].id).text);
        if (!check_gains(reader, item, fault))
            return false;
    }
    return true;
}

bool plan_tables(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    reader->read = read_table;
    if (!columns_called(columns, span_of("items"), &reader->item, fault) ||
        !columns_called(columns, span_of("values"), &reader->value, fault))
        return false;
    if (!header->keyed || reader->item == NO_COLUMN || reader->value == NO_COLUMN)
        return fail_row(fault, reader->item == NO_COLUMN ? "items" : "values",
                        "A table is like {\"items\": [\"a\", \"b\"], \"values\": [0, 0.6, 0.7, 1]}.");
    columns_take(columns, COLUMN_ITEM, reader->item);
    columns_take(columns, COLUMN_VALUE, reader->value);
    return true;
}
