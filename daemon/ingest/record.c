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

bool check_width(const struct record *record, size_t least, size_t most, struct fault *fault)
{
    if (record->count < least)
        return fail_row(fault, NULL, "The row that starts \"%s\" has only %zu of the table's %zu cells.",
                        excerpt(record->cells[0].text).text, record->count, least);
    return record->count <= most || record_width(record) <= most ||
           fail_row(fault, NULL,
                    "The row has %zu cells where the table has %zu. A cell that holds the separator, such "
                    "as a decimal comma between commas, needs quotes.",
                    record_width(record), most);
}

bool row_text_end_cell(struct row_text *row, size_t column)
{
    if (!RESERVE(row->cells, row->capacity, column + 1))
        return false;
    while (row->count <= column)
        row->cells[row->count++] = (struct cell){0};
    row->cells[column].text.length += row->text.length - row->taken;
    row->taken = row->text.length;
    return true;
}

void row_text_finish(struct row_text *row)
{
    const char *text = row->text.bytes ? row->text.bytes : "";
    for (struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        struct span whole = {text, cell->text.length};
        text += whole.length;
        cell->text = text_trim(whole);
    }
}

void row_text_clear(struct row_text *row)
{
    row->count = row->taken = row->text.length = 0;
}

void row_text_release(struct row_text *row)
{
    buffer_release(&row->text);
    free(row->cells);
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
    records->bytes += size + sizeof *record;
    return true;
}

void records_release(struct records *records)
{
    for (size_t at = 0; at < records->count; at++)
        free((void *)records->rows[at].cells);
    free(records->rows);
    *records = (struct records){0};
}
