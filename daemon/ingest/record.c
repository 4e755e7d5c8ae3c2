#include "ingest/record.h"

#include "base/memory.h"
#include "text/spans.h"

#include <stdlib.h>
#include <string.h>

struct cell cell_of_json(const json_t *value)
{
    if (!json_is_string(value))
        return (struct cell){{"", 0}, value};
    return (struct cell){text_trim((struct span){json_string_value(value), json_string_length(value)}),
                         value};
}

size_t record_width(const struct record *record)
{
    size_t width = record->count;
    while (width && !record->cells[width - 1].text.length && !record->cells[width - 1].json)
        width--;
    return width;
}

bool records_add(struct records *records, const struct record *record)
{
    size_t size = record->count * sizeof(struct cell);
    for (size_t at = 0; at < record->count; at++)
        size += record->cells[at].text.length;
    if (!RESERVE(records->rows, records->capacity, records->count + 1))
        return false;
    struct cell *cells = array_new(size + 1, 1);
    if (!cells)
        return false;
    char *text = (char *)(cells + record->count);
    for (size_t at = 0; at < record->count; at++) {
        struct span from = record->cells[at].text;
        cells[at].text = (struct span){text, from.length};
        text = mempcpy(text, from.bytes, from.length);
    }
    records->rows[records->count++] = (struct record){cells, record->count, record->line};
    records->bytes += size;
    return true;
}

void records_release(struct records *records)
{
    for (size_t at = 0; at < records->count; at++)
        free((void *)records->rows[at].cells);
    free(records->rows);
    *records = (struct records){0};
}
