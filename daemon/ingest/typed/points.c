/* Points: one or more places, or the vector that the declaration lists. */
#include "ingest/typed/agents.h"

/* Every row is stored with as many places, so one that is empty becomes a copy of the first that is not. */
static bool read_places(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    const struct place_columns *places = reader->places;
    const struct cell *cells = record->cells;
    reader->row.number_count = 2 * reader->place_count;
    for (size_t at = 0; at < reader->place_count; at++) {
        size_t place = at;
        for (size_t next = 0; reader->place_count > 1 && next < reader->place_count &&
                              cell_is_missing(&cells[places[place].lat]) &&
                              cell_is_missing(&cells[places[place].lon]);)
            place = next++;
        if (!place_read(&reader->columns, &places[place], cells, &reader->numbers[2 * at], fault))
            return false;
    }
    return true;
}

/* From the list in the column `value`, or else from a column for each axis. */
static bool read_vector(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    bool is_listed = reader->value != NO_COLUMN;
    const json_t *list = record_cell(record, reader->value)->json;
    size_t count = reader->row.number_count = columns->reading->options.dataset->coordinate_count;
    if (is_listed && json_array_size(list) != count)
        return fail_cell(fault, columns, reader->value,
                         "A list of %zu numbers is needed, as many as the dataset's coordinates.", count);
    for (size_t axis = 0; axis < count; axis++) {
        size_t column = is_listed ? reader->value : reader->axes[axis];
        struct cell cell = is_listed ? cell_of_json(json_array_get(list, axis)) : record->cells[column];
        if (!columns_number(columns, column, &cell, "a coordinate", &reader->numbers[axis], fault))
            return false;
    }
    return true;
}

static bool find_axis(struct agent_reader *reader, size_t axis, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    const struct dataset_shape *shape = columns->reading->options.dataset;
    struct span name = span_of(shape->coordinates[axis]);
    size_t *column = &reader->axes[axis];
    if (!columns_called(columns, name, column, fault))
        return false;
    if (!columns->header->names && columns_count(columns, 0) == shape->coordinate_count - axis)
        *column = columns_next(columns, 0, 0);
    if (*column != NO_COLUMN) {
        columns_use(columns, *column, USE_COORDINATE);
        return true;
    }
    for (size_t at = 0; (at = columns_next(columns, 0, at)) != NO_COLUMN; at++)
        if (json_is_array(column_example(columns, at)->json) ||
            span_starts_with(column_example(columns, at)->text, "["))
            return fail_column(fault, columns, at,
                               "This is a column of vectors, which is not read. Give each coordinate a "
                               "column of its own, or send JSON with the list under \"coordinates\".");
    if (!columns->header->names)
        return fail_file(fault, NULL,
                         "There is no header, and the row has %zu cells for the dataset's %zu coordinates. "
                         "Add a header that names them.",
                         columns->header->count, shape->coordinate_count);
    return fail_file(fault, excerpt(name).text,
                     "There is no such column, though the dataset's declaration lists it as a coordinate. "
                     "The other columns are %s.",
                     columns_list(columns, 0).text);
}

bool plan_points(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    struct reading *reading = columns->reading;
    size_t count = reading->options.dataset->coordinate_count;
    reader->read = count ? read_vector : read_places;
    if (!count) {
        bool found = places_find(columns, reader->places, &reader->place_count, fault);
        struct profile top = column_profile(columns, reader->places->lat);
        reading->fine_places += !reading->rows && is_most(top.fractions, top.numbers) ? top.fractions : 0;
        return found;
    }
    if (!columns_called(columns, span_of("coordinates"), &reader->value, fault))
        return false;
    if (header->keyed && reader->value != NO_COLUMN &&
        json_is_array(column_example(columns, reader->value)->json)) {
        columns_use(columns, reader->value, USE_COORDINATE);
        reading_set(reading, reading->roles, "coordinates", json_string("coordinates"));
        return true;
    }
    AUTO(buffer_release) struct buffer names = {0};
    reader->value = NO_COLUMN;
    for (size_t axis = 0; axis < count; axis++) {
        if (!find_axis(reader, axis, fault))
            return false;
        if (!buffer_print(&names, "%s%s", axis ? "," : "", column_name(columns, reader->axes[axis]).text))
            return fail_memory(fault);
    }
    reading_set(reading, reading->roles, "coordinates", json_string(names.bytes));
    return true;
}
