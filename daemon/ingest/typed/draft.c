#include "ingest/typed/draft.h"

#include "base/memory.h"
#include "proto/limits.h"

#include <stdlib.h>
#include <string.h>

enum {
    ESCAPE = 0xff,       /* never part of UTF-8; in a name, it starts what makes the name unique */
    BYTES_PER_CELL = 16, /* also for an empty one, which takes room once it is written out */
    LONGEST_NAME = 256
};

struct span draft_name(const struct draft *draft, uint32_t column)
{
    struct span name = names_get(&draft->sheet.names, column);
    return (struct span){name.bytes, (size_t)(strchrnul(name.bytes, ESCAPE) - name.bytes)};
}

/* Finds the sheet's column for one of the header's. Of two with one name, the second gets one of its own. */
static bool map_column(struct draft *draft, const struct header *header, size_t at, bool *used,
                       struct fault *fault)
{
    struct span name = {"", 0};
    if (header->names && !cell_id(&header->names[at], &draft->reading->scratch, &name))
        return fail_memory(fault);
    uint32_t column = name.length ? sheet_column(&draft->sheet, name) : NO_NAME;
    if (!name.length || (column != NO_NAME && used[column])) {
        draft->written.length = 0;
        if (!buffer_print(&draft->written, "%.*s%c%zu", (int)name.length, name.bytes, ESCAPE, at))
            return fail_memory(fault);
        column = sheet_column(&draft->sheet, (struct span){draft->written.bytes, draft->written.length});
    }
    if (column == NO_NAME)
        return fail_memory(fault);
    if (column >= SHEET_MOST_COLUMNS || name.length > LONGEST_NAME)
        return fail(fault, ERROR_TOO_LARGE,
                    "A ground set has at most %d columns, with names of at most %d bytes." LINE_ENDS_ADVICE,
                    SHEET_MOST_COLUMNS, LONGEST_NAME);
    used[column] = true;
    draft->mapped[at] = column;
    return true;
}

static bool begin(void *context, struct header *header, struct fault *fault)
{
    struct draft *draft = context;
    bool used[SHEET_MOST_COLUMNS + 1] = {false};
    if (draft->count && draft->named != (header->names != NULL))
        return fail_row(fault, NULL, "Either every item is an array or none is.");
    if (!RESERVE(draft->mapped, draft->column_capacity, header->count))
        return fail_memory(fault);
    for (size_t at = 0; at < header->count; at++)
        if (!map_column(draft, header, at, used, fault))
            return false;
    for (size_t role = 0; role < COLUMN_ROLE_COUNT; role++)
        if (header->preset[role])
            draft->header.preset[role] = draft->mapped[header->preset[role] - 1] + 1;
    draft->column_count = header->count;
    draft->named = header->names != NULL;
    draft->header.keyed = header->keyed;
    if (!draft->count)
        draft->header.line = header->line;
    return true;
}

static int write_dump(const char *bytes, size_t length, void *into)
{
    return buffer_append(into, bytes, length) ? 0 : -1;
}

/* Jansson alone would write 0.1 as 0.10000000000000001. */
static bool write_array(struct buffer *into, const json_t *array)
{
    bool done = buffer_append(into, "[", 1);
    for (size_t at = 0; done && at < json_array_size(array); at++) {
        const json_t *element = json_array_get(array, at);
        char text[NUMBER_TEXT_SIZE];
        struct span real =
            json_is_real(element) ? number_format(json_real_value(element), text) : span_of("");
        done = buffer_append(into, ",", at > 0) &&
               (real.length
                    ? buffer_append(into, real.bytes, real.length)
                    : json_dump_callback(element, write_dump, into, JSON_COMPACT | JSON_ENCODE_ANY) == 0);
    }
    return done && buffer_append(into, "]", 1);
}

/* A point becomes WKT, so that one reader serves both; any other geometry becomes its type. */
static bool write_object(struct buffer *into, const struct cell *cell)
{
    double place[2];
    char lat[NUMBER_TEXT_SIZE];
    char lon[NUMBER_TEXT_SIZE];
    const char *type = json_string_value(json_object_get(cell->json, "type"));
    if (cell_point(cell, place))
        return buffer_print(into, "POINT (%s %s)", number_format(place[1], lon).bytes,
                            number_format(place[0], lat).bytes);
    if (type && json_object_get(cell->json, "coordinates"))
        return buffer_print(into, "%s", type);
    return json_dump_callback(cell->json, write_dump, into, JSON_COMPACT | JSON_SORT_KEYS) == 0;
}

static bool stored_form(struct draft *draft, const struct cell *cell, struct span *text)
{
    const json_t *json = cell->json;
    struct buffer *into = &draft->written;
    if (!json_is_array(json) && !json_is_object(json))
        return cell_id(cell, &draft->reading->scratch, text);
    into->length = 0;
    draft->has_nested = true;
    bool done = json_is_array(json) ? write_array(into, json) : write_object(into, cell);
    *text = (struct span){into->bytes, into->length};
    return done;
}

static bool take(void *context, const struct record *record, struct fault *fault)
{
    struct draft *draft = context;
    if (draft->count == LIMIT_ITEMS)
        return fail(fault, ERROR_TOO_LARGE, "A ground set has at most %d items. Leave out the least likely.",
                    LIMIT_ITEMS);
    if (!RESERVE(draft->lines, draft->line_capacity, draft->count + 1))
        return fail_memory(fault);
    for (size_t at = 0; at < draft->column_count; at++) {
        struct span text;
        if (!stored_form(draft, &record->cells[at], &text) ||
            !sheet_put(&draft->sheet, draft->mapped[at], (uint32_t)draft->count, text))
            return fail_memory(fault);
    }
    draft->lines[draft->count++] = record->line;
    /* No stored form is under a third of its text. */
    uint64_t quota = draft->reading->options.quota_bytes;
    if (quota && draft->sheet.text.length / 3 > quota)
        return fail(fault, ERROR_TOO_LARGE,
                    "This ground set is larger than the token's quota. Leave out some columns or items.");
    size_t bytes =
        draft->sheet.text.length +
        draft->count * (draft->sheet.names.text.length + (size_t)draft->sheet.names.count * BYTES_PER_CELL);
    return bytes <= SHEET_MOST_BYTES || fail(fault, ERROR_TOO_LARGE,
                                             "A ground set may take %d MiB when it is written out. Leave out "
                                             "the columns that no job needs.",
                                             SHEET_MOST_BYTES >> 20);
}

bool read_ground_set(struct reading *reading, struct source *source, struct fault *fault)
{
    struct draft draft = {.reading = reading, .columns.reading = reading};
    bool done = read_records(reading, source, (struct consumer){begin, take, &draft}, fault) &&
                (!draft.count || make_items(&draft, fault)) && reading_finish(reading, fault) &&
                (reading->rows ||
                 fail_file(fault, NULL, "There are no items, and a ground set needs at least one.") ||
                 reading_reject(reading, 0, fault));
    sheet_release(&draft.sheet);
    free(draft.lines);
    free(draft.mapped);
    columns_release(&draft.columns);
    free(draft.names);
    free(draft.cells);
    free(draft.item_of_row);
    buffer_release(&draft.written);
    return done;
}
